// What the benchmarks share.
import type { Page } from "@playwright/test";
import { execFileSync } from "node:child_process";

/** The design that the page opens with. */
export const DEFAULT =
  "chip=TPS61163A&vin=3.4..4.2&leds=6s2p&vf=3&riset=63.4k&inductor=LPS4018-103ML&capacitor=885012207103&diode=MBR0540&ta=60";

export function percentile(values: number[], percent: number): number {
  return [...values].sort((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
}

export function median(values: number[]): number {
  return percentile(values, 50);
}

export function report(what: string, value: number, unit: string): void {
  console.log(`| ${what} | ${Number(value.toPrecision(3))} ${unit} |`);
}

export function timed(program: string, args: string[]): { milliseconds: number; output: string } {
  const start = performance.now();
  const output = execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  return { milliseconds: performance.now() - start, output };
}

/** Lowers the forward voltage by one to five steps. For each keystroke: the time until the plot is redrawn, and the status text then. */
function keystrokes(page: Page, strokes: number, step: number): Promise<{ milliseconds: number; status: string }[]> {
  return page.evaluate(async ([strokes, step]) => {
    const [input, canvas] = [document.querySelector<HTMLInputElement>("#field-vf")!, document.querySelector("canvas")!];
    const [base, results] = [Number(input.value), [] as { milliseconds: number; status: string }[]];
    for (let count = 1; count <= strokes; count++) {
      await new Promise((resolve) => setTimeout(resolve, 120));
      const redrawn = new Promise((resolve) => new MutationObserver(resolve).observe(canvas, { attributeFilter: ["data-drawn"] }));
      const start = performance.now();
      input.value = (base - step * (1 + (count % 5))).toFixed(3);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await redrawn;
      const [milliseconds, status] = [performance.now() - start, (): string => document.querySelector(".run-status")!.textContent];
      while (status().startsWith("Simulating")) await new Promise(requestAnimationFrame);
      results.push({ milliseconds, status: status() });
    }
    return results;
  }, [strokes, step]);
}

/** The median time from a keystroke to the redrawn plot, with steps large enough to change the figures too. */
export async function redrawnIn(page: Page): Promise<number> {
  return median((await keystrokes(page, 31, 0.02)).map(({ milliseconds }) => milliseconds));
}

/** The median of what the page says that its runs took, in milliseconds. */
export async function simulatedIn(page: Page, strokes: number = 31): Promise<number> {
  const stated = (await keystrokes(page, strokes, 0.001)).map(({ status }) => Number(/in ([\d.]+)\sms/.exec(status)![1]));
  return median(stated);
}
