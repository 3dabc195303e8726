// A newcomer's tasks from start to end, and the stumbles on the way.
import { expect } from "@playwright/test";
import { button, field, test } from "../fixtures.ts";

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
