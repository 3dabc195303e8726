// What the benchmarks share.
import type { Page } from "@playwright/test";
import { execFileSync } from "node:child_process";

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)];
}

export function report(what: string, value: number, unit: string): void {
  console.log(`| ${what} | ${Number(value.toPrecision(3))} ${unit} |`);
}

export function timed(program: string, args: string[]): { milliseconds: number; output: string } {
  const start = performance.now();
  const output = execFileSync(program, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  return { milliseconds: performance.now() - start, output };
}

/** For each keystroke: the time until the plot is redrawn, and the status text then. */
export function keystrokes(page: Page, strokes: number = 31): Promise<{ milliseconds: number; status: string }[]> {
  return page.evaluate(async (strokes) => {
    const [input, canvas] = [document.querySelector<HTMLInputElement>("#field-vf")!, document.querySelector("canvas")!];
    const [base, results] = [Number(input.value), [] as { milliseconds: number; status: string }[]];
    for (let count = 1; count <= strokes; count++) {
      await new Promise((resolve) => setTimeout(resolve, 120));
      const redrawn = new Promise((resolve) => new MutationObserver(resolve).observe(canvas, { attributeFilter: ["data-drawn"] }));
      const start = performance.now();
      input.value = (base + count / 1000).toFixed(3);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      await redrawn;
      results.push({ milliseconds: performance.now() - start, status: document.querySelector(".run-status")!.textContent });
    }
    return results;
  }, strokes);
}

/** The median of what the page says that its runs took, in milliseconds. */
export async function simulatedIn(page: Page, strokes?: number): Promise<number> {
  return median((await keystrokes(page, strokes)).map(({ status }) => Number(/in ([\d.]+)\sms/.exec(status)![1])));
}
