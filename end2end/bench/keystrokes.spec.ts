// Typing into a passing and a failing design on each kind of chip.
import { expect, type Page } from "@playwright/test";
import { drawn, test } from "../fixtures.ts";
import { DEFAULT, percentile, redrawnIn, report } from "./measure.ts";

const CUSTOM = "chip=custom&chip_vin=3..18&chip_vfb=0.2&chip_fsw=1.2M&chip_ilim=1.2&chip_ovp=38&chip_dmax=0.93";
/** Each kind of chip, with a load that it drives and one that overloads it. */
const KINDS: Record<string, [string, string, string]> = {
  "Two sinks": ["chip=TPS61163A&vf=3&inductor=LPS4018-103ML", "vin=3.3..4.2&leds=7s2p&riset=63.4k", "vin=2.7..4.2&leds=11s2p&riset=25k"],
  "Six sinks and bias": ["chip=TPS65142&vf=3.2&inductor=PIMB051B-6R8M&avdd_load=250m&vgh=22", "vin=8.4..13.2&leds=10s6p&riset=61.9k", "vin=4.5..6&leds=11s6p&riset=30k"],
  "Sense resistor": ["chip=TPS61165&vf=3.2&inductor=A915_Y-100M", "vin=4.5..5.5&leds=3s7p&rset=1.43", "vin=3..4.2&leds=8s6p&rset=1"],
  "Fixed off-time": ["chip=TPS61169&vf=3.1&inductor=LPS4018-472ML", "vin=3.1..3.5&leds=7s2p&rset=5.11", "vin=2.7..3.5&leds=9s6p&rset=1.5"],
  "Chopped converter": ["chip=PT4103&vf=3.1&inductor=LPS4018-223ML&pwm_freq=200&duty=0.5", "vin=4.5..5.5&leds=6s1p&rset=5.23", "vin=3..4.2&leds=6s3p&rset=1.5"],
  "Zener and supply current": ["chip=TPS61165&vf=3.2&inductor=A915_Y-100M&clamp_v=30&supply_i=2", "vin=4.5..5.5&leds=7s2p&rset=4.99", "vin=3..4.2&leds=8s6p&rset=1"],
  Custom: [`${CUSTOM}&vf=3.1&inductor=LPS4018-103ML`, "vin=4.5..5.5&leds=6s2p&rset=4.99", "vin=3..4.2&leds=8s6p&rset=1"],
};

/** Milliseconds from a keystroke. */
interface Times {
  /** Until the verdict and the margins are laid out. */
  verdict: number;
  /** Until the page's thread takes its next task, which mostly follows the frame's painting. */
  free: number;
  /** Until the conditions and the remedies are in. */
  advice: number;
}

function type(page: Page): Promise<Times[]> {
  return page.evaluate(async () => {
    const input = document.querySelector<HTMLInputElement>("#field-vf")!;
    const [base, times] = [Number(input.value), [] as Times[]];
    const pause = (milliseconds: number): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, milliseconds));
    const channel = new MessageChannel();
    const shown = (): string => document.querySelector(".margins")!.textContent;
    for (let count = 1; count <= 40; count++) {
      await pause(120);
      const [before, start] = [shown(), performance.now()];
      input.value = (base - 0.02 * (1 + (count % 5))).toFixed(3);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      // The page updates in microtasks, which run in turn with these.
      for (let turn = 0; turn < 200; turn++) await Promise.resolve();
      document.body.getBoundingClientRect();
      const [verdict, laidOut] = [performance.now() - start, shown()];
      await new Promise((resolve) => {
        channel.port1.onmessage = resolve;
        channel.port2.postMessage(null);
      });
      const free = performance.now() - start;
      if (laidOut === before || laidOut !== shown()) throw new Error("the verdict did not follow the keystroke at once");
      while (document.querySelector(".ways-out[aria-busy], .provisos[aria-busy]")) await pause(2);
      times.push({ verdict, free, advice: performance.now() - start });
    }
    return times;
  });
}

for (const [kind, [chip, light, heavy]] of Object.entries(KINDS)) {
  for (const [outcome, load] of [["Passes", light], ["Fails", heavy]]) {
    test(`${kind}: ${outcome}`, async ({ app, page }) => {
      await app.open(`${chip}&${load}`);
      await drawn(page);
      await expect(page.locator(".headline")).toContainText(outcome);
      await page.waitForTimeout(1500);
      const times = await type(page);
      const [verdict, free, advice] = (["verdict", "free", "advice"] as const).map((name) => percentile(times.map((time) => time[name]), 95));
      report(`${kind}, ${outcome.toLowerCase()}`, verdict, `ms | ${free.toFixed(0)} ms | ${advice.toFixed(0)} ms`);
    });
  }
}

for (const scenario of ["steady", "startup"]) {
  test(`redrawn, ${scenario}`, async ({ app, page }) => {
    await app.open(`${DEFAULT}&scenario=${scenario}`);
    await drawn(page);
    report(`Keystroke to redrawn ${scenario}, median`, await redrawnIn(page), "ms");
  });
}
