// Choosing among the chips.
import { expect } from "@playwright/test";
import { SENSE, button, drawn, field, test } from "../fixtures.ts";

const AP3031 = "chip=AP3031&vin=5&leds=3s4p&vf=3.2&rset=2.49&l=6.8u";

test("a chip is found by its order code, and keeps the LED current", async ({ app, page }) => {
  await app.open(SENSE);
  await button(page, "Find…").click();
  const finder = page.getByRole("dialog", { name: "Find a chip" });
  await expect(finder.locator("tbody tr")).toHaveCount(18);
  await expect(finder.locator("tbody tr").first()).toContainText("Texas Instruments");
  await page.keyboard.type("ap3031kttr-g1");
  await expect(finder.locator("tbody tr")).toHaveText([/AP3031.*2.7–16 V.*clamps at 17.5 V.*1.4 A.*chops/]);
  await button(page, "AP3031").click();
  await expect(finder).toBeHidden();
  await expect(page).toHaveURL(/chip=AP3031.*package=TSOT-23.*rset=0.57/);
});

test("a part that is known in part fills in a custom chip, and any other can start as a copy", async ({ app, page }) => {
  await app.open(AP3031);
  await button(page, "Find…").click();
  await page.keyboard.type("xyz");
  await expect(page.getByRole("dialog")).toContainText("No chip");
  await button(page, "Start from a copy of the AP3031").click();
  await expect(field(page, "chip_like")).toHaveValue("AP3031");
  await expect(field(page, "chip_vfb")).toHaveAttribute("placeholder", "as the original");
  await expect(page.locator(".conditions")).toContainText("is like the AP3031");
  await button(page, "Find…").click();
  await page.keyboard.type("rt9293bg");
  await button(page, "RT9293B").click();
  await expect(field(page, "chip_vfb")).toHaveValue("300");
  await expect(field(page, "chip_like")).toHaveValue("");
  await expect(field(page, "chip_ovp_action")).toHaveValue("");
});

test("a chip for the same pads is swapped in with its resistor", async ({ app, page }) => {
  await app.open(AP3031, "Suggest");
  const row = page.locator(".swaps tr", { hasText: "PT4103B23F" });
  await expect(row).toContainText("latches at 30 V");
  await row.getByRole("button", { name: "Swap" }).click();
  await expect(page).toHaveURL(/chip=PT4103.*rset=1.3&/);
});

test("suggestions stay with the maker until every maker is asked for", async ({ app, page }) => {
  await app.open(AP3031, "Suggest");
  await expect(page.locator(".suggested")).toContainText("AP303");
  await expect(page.locator(".suggested")).not.toContainText("TPS");
  await button(page, "Try every maker").click();
  await expect(page.locator(".suggested")).toContainText("TPS");
});

test("a signal that is too fast for a chopped converter is an error, and its curve is drawn", async ({ app, page }) => {
  await app.open("chip=PT4103&vin=5&leds=6s1p&vf=3.2&rset=5.2&l=22u&pwm_freq=20k&duty=0.5", "Dimming");
  await expect(page.locator("[data-rule=pwm-brightness]")).toContainText("too fast to light the LEDs");
  await page.locator("summary", { hasText: "Table" }).click();
  await expect(page.getByRole("row", { name: /^50 %/ })).toContainText("µA");
  await drawn(page);
});

test("a chip with its own diode has no fields for one", async ({ app, page }) => {
  await app.open(AP3031);
  await expect(field(page, "diode")).toHaveCount(1);
  await field(page, "chip").selectOption("AP3019A");
  await expect(page.locator(".form summary", { hasText: "Diode" })).toHaveCount(0);
});
