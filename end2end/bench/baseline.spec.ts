// The transient scenarios and the keystrokes beside those of an earlier commit, which scripts/bench has built.
import type { Page } from "@playwright/test";
import { join } from "node:path";
import { drawn, DUAL, PANEL, SENSE, test } from "../fixtures.ts";
import { serve } from "../site.ts";
import { DEFAULT, redrawnIn, report, simulatedIn, timed } from "./measure.ts";

const BASELINE: string = process.env.BOOSTLIGHT_BASELINE ?? "";
const TIMER: string = process.env.BOOSTLIGHT_SCENARIOS ?? "";
const SCENARIOS = ["startup", "shutdown", "dimming-step", "line-step", "brownout", "open-string", "short-led"];
const SETS: Record<string, string[]> = {
  "Seven scenarios of four designs": [DUAL, SENSE, PANEL, `${DUAL}&duty=0.25`].flatMap((design) => SCENARIOS.map((name) => `${design}&scenario=${name}`)),
  "A 1 s run that settles": [`${SENSE}&scenario=startup&stop=1`],
};

function compare(what: string, [before, now]: number[][]): void {
  const mean = (times: number[]): number => Math.exp(times.reduce((sum, time) => sum + Math.log(time), 0) / times.length);
  report(what, mean(now), `ms against ${mean(before).toPrecision(3)} ms, ${(mean(before) / mean(now)).toFixed(1)} times as fast`);
}

async function inBrowser(page: Page, url: string, links: string[]): Promise<number[]> {
  const times: number[] = [];
  for (const link of links) {
    await page.goto(`${url}#${link}`);
    await page.getByText(/^Simulated/).waitFor();
    await drawn(page);
    times.push(await simulatedIn(page, 5));
  }
  return times;
}

for (const [name, links] of Object.entries(SETS)) {
  test(name, async ({ page }) => {
    const native = (program: string): number[] => timed(program, links).output.trim().split("\n").map(parseFloat);
    compare(`${name}, native`, [join(BASELINE, "scenarios"), TIMER].map(native));
    const times: number[][] = [];
    for (const site of [await serve(join(BASELINE, "dist")), await serve()]) {
      times.push(await inBrowser(page, site.url, links));
      await site.close();
    }
    compare(`${name}, Chromium`, times);
  });
}

for (const scenario of ["steady", "startup"]) {
  test(`keystrokes, ${scenario}`, async ({ page }) => {
    const times: number[][] = [];
    for (const site of [await serve(join(BASELINE, "dist")), await serve()]) {
      await page.goto(`${site.url}#${DEFAULT}&scenario=${scenario}`);
      await drawn(page);
      times.push([await redrawnIn(page)]);
      await site.close();
    }
    compare(`Keystroke to redrawn ${scenario}`, times);
  });
}
