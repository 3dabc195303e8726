// A short walk through the app in Firefox. Playwright drives only its own build of that, so Puppeteer does it here.
import { expect, test } from "@playwright/test";
import { launch } from "puppeteer-core";
import { DUAL } from "../fixtures.ts";
import { serve } from "../site.ts";

test("in Firefox a design is mended, measured on the scope, and looked up in the manual", async () => {
  const site = await serve();
  const browser = await launch({ browser: "firefox", executablePath: process.env.FIREFOX, defaultViewport: { width: 1440, height: 900 }, timeout: 60_000 });
  try {
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    const shows = (selector: string, text: string): Promise<void> =>
      expect.poll(() => page.$$eval(selector, (all) => all.map((one) => one.textContent).join(" ")), { timeout: 30_000 }).toContain(text);
    const press = (selector: string, text: string): Promise<void> => page.locator(`${selector}::-p-text(${text})`).click();

    await page.goto(`${site.url}#${DUAL}&cout_v=25`);
    await shows(".headline", "Fails: 1 error");
    await press("button", "Apply");
    await page.type("#field-isat", "1");
    await shows(".headline", "Passes if");
    await shows(".statistics", "21.09 V");

    await press(".tabs button", "Scope");
    await press("button", "Cursors");
    await shows(".delta", "1/Δt = 600.0");
    await shows('[aria-label="At the cursors"]', "21.0");
    await page.waitForSelector("canvas[data-drawn]");

    await press("button", "Help");
    await press("#help a", "Manual");
    await shows(".manual h2", "I have a panel");
    await page.evaluate(() => history.back());
    await shows(".tabs [aria-current]", "Scope");
    expect(await page.evaluate(() => location.hash)).toMatch(/isat=1.*cout_v=50.*view=scope&cursors=/);
    expect(await page.$("#crash[hidden]")).not.toBeNull();
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
    await site.close();
  }
});
