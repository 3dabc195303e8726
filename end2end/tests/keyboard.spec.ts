// Six whole tasks with nothing but keystrokes, from a page that has just opened.
import { expect, type Locator, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { button, drawn, DUAL, field, test } from "../fixtures.ts";

/** Presses Tab until the target has the focus. Every stop on the way must be in sight, and there are at most `most`. */
async function tabTo(target: Locator, most: number, key = "Tab"): Promise<void> {
  const page = target.page();
  await expect(target).toBeAttached();
  for (let presses = 0; presses < most && !(await target.evaluate((it) => it === document.activeElement)); presses++) {
    await page.keyboard.press(key);
    await expect(page.locator(":focus:not(.unseen), label:has(> .unseen:focus)")).toBeInViewport();
  }
  await expect(target).toBeFocused();
}

async function press(target: Locator, most: number, key = "Tab"): Promise<void> {
  await tabTo(target, most, key);
  await target.page().keyboard.press("Enter");
}

async function type(target: Locator, most: number, text: string): Promise<void> {
  await tabTo(target, most);
  await target.page().keyboard.type(text);
}

async function begin(page: Page, way: string): Promise<void> {
  await press(button(page, "Skip to the results"), 1);
  await press(button(page, way), 10);
}

for (const width of [1440, 375]) {
  test.describe(`at ${width} px`, () => {
    test.use({ viewport: { width, height: 800 } });

    test("a bought panel leads to a BOM", async ({ app, page }) => {
      await page.goto(app.site.url);
      await begin(page, "I have a panel");
      await expect(field(page, "vin")).toBeFocused();
      await page.keyboard.type("3.3");
      await type(field(page, "panel_v"), 6, "9.6");
      await type(field(page, "panel_i"), 1, "120");
      await press(button(page, "Choose the chip and parts"), 5);
      await expect(page.getByText("Why this design")).toBeInViewport();
      await expect(page.locator(".headline")).toContainText("Passes");
      await press(button(page, "Report"), 5, "Shift+Tab");
      const [download] = await Promise.all([page.waitForEvent("download"), press(button(page, "BOM as CSV"), 5)]);
      expect(readFileSync(await download.path(), "utf8")).toMatch(/^L1,1,Inductor,.*\r\n.*the panel takes 9.6 V at 1[12]\d mA/ms);
    });

    test("a phone's LEDs lead to a link", async ({ app, page }) => {
      await page.goto(app.site.url);
      await begin(page, "I have LEDs");
      await expect(field(page, "vin")).toBeFocused();
      for (const [key, text] of [["vin", "3..4.35"], ["leds", "8s2p"], ["vf", "2.9"], ["current", "18"]]) await type(field(page, key), 6, text);
      await press(button(page, "Choose the chip and parts"), 5);
      await expect(page.getByText("Why this design")).toBeInViewport();
      await expect(page.locator(".headline")).toContainText("Passes");
      await press(button(page, "Skip back to the verdict and the link"), 12, "Shift+Tab");
      await press(button(page, "Copy link"), 3);
      await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toMatch(/vin=3..4.35.*leds=8s2p&vf=2.9/);
    });

    test("a failing design leads to its fix", async ({ app, page }) => {
      await page.goto(`${app.site.url}#${DUAL}&isat=0.3&cout_v=25`);
      await expect(page.locator(".headline")).toContainText("Fails");
      await press(page.locator(".headline button"), 2);
      await expect(page.locator("#findings")).toBeFocused();
      for (let left = 2; left > 0; left--) {
        await expect(button(page, "Apply")).toHaveCount(left);
        await expect(button(page, "Apply").first()).toBeEnabled();
        await press(button(page, "Apply").first(), 5);
      }
      await expect(page.locator(".headline")).toContainText("Passes");
    });

    test("an open string leads to its measured peak", async ({ app, page }) => {
      await page.goto(`${app.site.url}#${DUAL}`);
      await begin(page, "Scope");
      await type(field(page, "scenario"), 5, "One s");
      await expect(page.getByRole("button", { name: /IFB2 reached 4.50 V/ })).toBeVisible();
      await drawn(page);
      await press(button(page, "Cursors"), 30);
      // The TPS61163A drops the open string when the other's pin reaches 4.5 V, on top of seven LEDs at 3 V.
      await expect(page.getByRole("group", { name: "At the cursors" }).getByRole("row", { name: /^V ?OUT/ })).toContainText(/21\.\d+ V25\.[4-6]\d* V/);
    });

    test("a board leads to its review", async ({ app, page }) => {
      await page.goto(app.site.url);
      await begin(page, "I have a board");
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page.getByLabel("Choose files"), 5)]);
      await chooser.setFiles(join(import.meta.dirname, "../../crates/engine/tests/data/lcd.kicad_sch"));
      await type(page.getByRole("region").getByLabel("Panel voltage"), 8, "19.2");
      await press(button(page, "Check this board"), 5);
      await expect(page.locator("#findings")).toBeFocused();
      await expect(page.locator("[data-rule=diode-voltage] .finding-head")).toContainText("D7");
    });

    test("the TPS65142 gets its rails", async ({ app, page }) => {
      await page.goto(app.site.url);
      await press(button(page, "Examples"), 3);
      await press(page.getByRole("button", { name: /with bias supplies/ }), 11, "ArrowDown");
      await press(button(page, "Skip to the results"), 3, "Shift+Tab");
      await press(button(page, "Bias"), 3);
      await type(field(page, "avdd"), 10, "10");
      await type(field(page, "vgh"), 10, "18");
      await type(field(page, "vgl"), 5, "-7");
      await expect(page).toHaveURL(/avdd=10.*vgh=18.*vgl=-7/);
      await expect(page.locator(".headline")).toContainText("Passes");
    });
  });
}
