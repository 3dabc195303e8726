// The transient scenarios, natively and in the browser.
import { drawn, DUAL, PANEL, SENSE, test } from "../fixtures.ts";
import { report, simulatedIn, timed } from "./measure.ts";

const TIMER: string = process.env.BOOSTLIGHT_SCENARIOS ?? "";
const SCENARIOS = ["startup", "shutdown", "dimming-step", "line-step", "brownout", "open-string", "short-led"];
const SETS: Record<string, string[]> = {
  "Seven scenarios of four designs": [DUAL, SENSE, PANEL, `${DUAL}&duty=0.25`].flatMap((design) => SCENARIOS.map((name) => `${design}&scenario=${name}`)),
  "A 1 s run that settles": [`${SENSE}&scenario=startup&stop=1`],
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
