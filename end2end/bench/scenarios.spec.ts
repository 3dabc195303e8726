// The transient scenarios, natively and in the browser.
import { drawn, DUAL, PANEL, SENSE, test } from "../fixtures.ts";
import { report, simulatedIn, timed } from "./measure.ts";

const TIMER: string = process.env.BOOSTLIGHT_SCENARIOS ?? "";
const SCENARIOS = ["startup", "shutdown", "dimming-step", "line-step", "brownout", "open-string", "short-led"];
/** A signal on the reference, on the sinks and on the converter, and bursts. */
const DIMMED = [
  `${SENSE}&pwm_freq=20k&duty=0.5`,
  `${PANEL}&pwm_freq=490&duty=0.4`,
  "chip=PT4103&vin=5&leds=6s1p&vf=3.2&rset=5.2&l=22u&pwm_freq=980&duty=0.5",
  `${DUAL}&duty=0.02`,
];
const SETS: Record<string, string[]> = {
  "Seven scenarios of four designs": [DUAL, SENSE, PANEL, `${DUAL}&duty=0.25`].flatMap((design) => SCENARIOS.map((name) => `${design}&scenario=${name}`)),
  "A 1 s run that settles": [`${SENSE}&scenario=startup&stop=1`],
  "Four 1 s runs under PWM or in bursts": DIMMED.map((design) => `${design}&scenario=startup&stop=1`),
};

function geometricMean(times: number[]): number {
  return Math.exp(times.reduce((sum, time) => sum + Math.log(time), 0) / times.length);
}

for (const [name, links] of Object.entries(SETS)) {
  test(name, async ({ app, page }) => {
    report(`${name}, native`, geometricMean(timed(TIMER, links).output.trim().split("\n").map(parseFloat)), "ms");
    const times: number[] = [];
    for (const link of links) {
      await page.goto(`${app.site.url}#${link}`);
      await page.getByText(/^Simulated/).waitFor();
      await drawn(page);
      times.push(await simulatedIn(page, 5));
    }
    report(`${name}, Chromium`, geometricMean(times), "ms");
  });
}

test("the Dimming view", async ({ app, page }) => {
  for (const design of DIMMED) {
    await app.open(design);
    await page.waitForTimeout(2000);
    const milliseconds = await page.getByRole("button", { name: "Dimming", exact: true }).evaluate(async (tab: HTMLElement) => {
      const start = performance.now();
      tab.click();
      while (!document.querySelector(".signal") || document.querySelector("canvas:not([data-drawn])")) await new Promise(requestAnimationFrame);
      return performance.now() - start;
    });
    report(`The Dimming view, ${/chip=(\w+)/.exec(design)![1]}`, milliseconds, "ms");
}
});
