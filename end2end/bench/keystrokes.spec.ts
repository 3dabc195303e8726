// Typing into a passing and a failing design on each kind of chip.
import { expect, type Page } from "@playwright/test";
import { drawn, test } from "../fixtures.ts";
import { DEFAULT, median, percentile, redrawnIn, report } from "./measure.ts";

const CUSTOM = "chip=custom&chip_vin=3..18&chip_vfb=0.2&chip_fsw=1.2M&chip_ilim=1.2&chip_ovp=38&chip_dmax=0.93";
/** Each kind of chip, with a load that it drives and one that overloads it. */
const KINDS: Record<string, [string, string, string]> = {
  "Two sinks": ["chip=TPS61163A&vf=3&inductor=LPS4018-103ML", "vin=3.3..4.2&leds=7s2p&riset=63.4k", "vin=2.7..4.2&leds=11s2p&riset=25k"],
  "Six sinks and bias": ["chip=TPS65142&vf=3.2&inductor=PIMB051B-6R8M&avdd_load=250m&vgh=22", "vin=8.4..13.2&leds=10s6p&riset=61.9k", "vin=4.5..6&leds=11s6p&riset=30k"],
  "Sense resistor": ["chip=TPS61165&vf=3.2&inductor=A915_Y-100M", "vin=4.5..5.5&leds=3s7p&rset=1.43", "vin=3..4.2&leds=8s6p&rset=1"],
  "Fixed off-time": ["chip=TPS61169&vf=3.1&inductor=LPS4018-472ML", "vin=3.1..3.5&leds=7s2p&rset=5.11", "vin=2.7..3.5&leds=9s6p&rset=1.5"],
  Custom: [`${CUSTOM}&vf=3.1&inductor=LPS4018-103ML`, "vin=4.5..5.5&leds=6s2p&rset=4.99", "vin=3..4.2&leds=8s6p&rset=1"],
};

/** For each keystroke: how long the page's thread is held until the verdict is laid out, and the time until the conditions and the remedies are in. */
function type(page: Page): Promise<{ verdict: number; remedies: number }[]> {
  return page.evaluate(async () => {
    const input = document.querySelector<HTMLInputElement>("#field-vf")!;
    const [base, times] = [Number(input.value), [] as { verdict: number; remedies: number }[]];
    const pause = (milliseconds: number): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, milliseconds));
    const channel = new MessageChannel();
    const shown = (): string => document.querySelector(".margins")!.textContent;
    for (let count = 1; count <= 40; count++) {
      await pause(120);
      const [before, start] = [shown(), performance.now()];
      input.value = (base - 0.02 * (1 + (count % 5))).toFixed(3);
      input.dispatchEvent(new Event("input", { bubbles: true }));
      // The page updates in microtasks, which are all done before the next task.
      await new Promise((resolve) => {
        channel.port1.onmessage = resolve;
        channel.port2.postMessage(null);
      });
      document.body.getBoundingClientRect();
      const verdict = performance.now() - start;
      if (shown() === before) throw new Error("the margins did not follow the keystroke");
      while (document.querySelector(".ways-out[aria-busy], .provisos[aria-busy]")) await pause(2);
      times.push({ verdict, remedies: performance.now() - start });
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
      const [verdicts, remedies] = [times.map((time) => time.verdict), times.map((time) => time.remedies)];
      const more = `; ${outcome === "Fails" ? "remedies" : "conditions"} ${percentile(remedies, 95).toFixed(0)} ms`;
      report(`${kind}, ${outcome.toLowerCase()}: verdict at the 95th percentile`, percentile(verdicts, 95), `ms (median ${median(verdicts).toFixed(1)} ms)${more}`);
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
