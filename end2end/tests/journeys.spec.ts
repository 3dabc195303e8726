// A newcomer's tasks from start to end, and the stumbles on the way.
import { expect } from "@playwright/test";
import { button, downloaded, drawn, DUAL, field, PANEL, show, test } from "../fixtures.ts";

test("a switch to a panel selects its voltage, and a switch back loses nothing", async ({ app, page }) => {
  await app.open();
  await expect(page).toHaveURL(/leds=/);
  const link = page.url();
  await button(page, "A panel").click();
  await expect(field(page, "panel_v")).toBeFocused();
  await page.keyboard.type("9.6");
  await expect(field(page, "panel_v")).toHaveValue("9.6");
  await button(page, "My own LEDs").click();
  await expect(page).toHaveURL(link);
  await expect(page.locator(".headline")).toContainText("Passes every rule");
});

for (const width of [1440, 375]) {
  test.describe(`at ${width} px`, () => {
    test.use({ viewport: { width, height: 800 } });

    test("a bought panel leads to a BOM, and the reasons go when the design changes", async ({ app, page }) => {
      await app.open();
      await button(page, "I have a panel").press("Enter");
      await expect(field(page, "vin")).toBeFocused();
      await expect(page.locator(".headline")).toContainText("Passes");
      await page.keyboard.type("3.3");
      await field(page, "panel_v").fill("9.6");
      await field(page, "panel_i").fill("120");
      await button(page, "Choose the chip and parts").press("Enter");
      await expect(page.getByText("Why this design")).toBeInViewport();
      await expect(page.locator(".headline")).toContainText("Passes");
      await field(page, "panel_i").fill("100");
      await expect(page.getByText("Why this design")).toHaveCount(0);
      await show(page, "Report");
      const lines = (await downloaded(page, "BOM as CSV")).toString().split("\r\n");
      expect(lines.filter((line) => line.includes("none is known")).map((line) => line.split(",")[0])).toEqual(["J1"]);
    });

    test("no field's help covers a control", async ({ app, page }) => {
      const covered = (help: Element): string[] => {
        const box = help.getBoundingClientRect();
        const overlaps = (other: DOMRect): boolean => other.left < box.right && box.left < other.right && other.top < box.bottom && box.top < other.bottom;
        const controls = [...document.querySelectorAll(".view :is(input, select, button), .pick")].filter((control) => control.checkVisibility());
        return controls.filter((control) => overlaps(control.getBoundingClientRect())).map((control) => control.id || control.textContent);
      };
      for (const [design, view, keys] of [
        ["chip=TPS61165&vin=5&panel_v=19.2&panel_i=40m&l=10u", "Overview", ["panel_v", "panel_i"]],
        [PANEL, "Bias", ["vgh", "avdd", "reset"]],
        [DUAL, "Dimming", ["dim", "en_pull"]],
        [DUAL, "Scope", ["corner", "slope"]],
      ] as const) {
        await app.open(design, view);
        for (const key of keys) {
          await field(page, key).focus();
          expect(await page.locator(".help:visible").evaluate(covered), key).toEqual([]);
        }
      }
    });

    test("the fix is a key or two from the field that caused the finding", async ({ app, page }) => {
      await app.open(DUAL);
      for (const keys of [["Enter"], ["Tab", "Enter"]]) {
        await field(page, "cout_v").fill("25");
        await expect(button(page, "Apply")).toBeEnabled();
        for (const key of keys) await page.keyboard.press(key);
        await expect(button(page, "Apply")).toBeFocused();
        await page.keyboard.press("Enter");
        await expect(field(page, "cout_v")).toHaveValue("50");
      }
    });

    test("the arrow keys step a value through its series, as one step to undo", async ({ app, page }) => {
      await app.open(DUAL);
      for (const key of ["ArrowDown", "ArrowDown"]) await field(page, "l").press(key);
      await expect(field(page, "l")).toHaveValue("4.7");
      await button(page, "Undo").click();
      await expect(field(page, "l")).toHaveValue("10");
      await field(page, "current").press("ArrowUp");
      await expect(field(page, "riset")).toHaveValue("61.9");
    });

    test("the bias view has its findings in sight, and its schematic within the screen", async ({ app, page }) => {
      await app.open(`${PANEL}&c_dpm=1n&vgh_drive=sw`, "Bias");
      await expect(page.locator("[data-rule=vdpm-delay] button", { hasText: "Apply" })).toBeInViewport();
      await expect(page.locator("[data-part=R14], [data-part=R7], [data-part=L2]")).toHaveCount(3);
      expect(await page.locator(".schematic").evaluate((drawing) => drawing.scrollWidth - drawing.clientWidth)).toBe(0);
    });

    test("an open string fills the plot, and the pointer and the cursors read its peak", async ({ app, page }) => {
      await app.open(`${DUAL}&scenario=open-all`, "Scope");
      await drawn(page);
      await button(page, "Cursors").press("Enter");
      // The TPS61163A latches off when SW reaches 37.5 V, a diode's drop above the output.
      await expect(page.getByRole("group", { name: "At the cursors" }).getByRole("row", { name: /^V ?OUT/ })).toContainText(/21\.\d+ V3[67]\.\d+ V/);
      const plot = page.locator(".zoomable");
      const { width: across } = (await plot.boundingBox())!;
      const [a, b] = await page.locator(".cursor").evaluateAll((lines) => lines.map((line) => line.getBoundingClientRect().left));
      expect(b - a).toBeGreaterThan(0.3 * across);
      await plot.hover({ position: { x: 0.9 * across, y: 200 } });
      await expect(page.locator(".readout")).toContainText(/VOUT 3[67]\.\d+ V/);
    });

    test("Undo is in sight after Apply", async ({ app, page }) => {
      await app.open(`${DUAL}&cout_v=25`);
      await button(page, "Apply").click();
      await expect(field(page, "cout_v")).toHaveValue("50");
      await expect(button(page, "Undo")).toBeInViewport({ ratio: 1 });
    });
  });
}
