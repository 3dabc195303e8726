// The signal, the firmware for it, and what the ear and the eye make of it.
import { expect } from "@playwright/test";
import { downloaded, field, SENSE, test } from "../fixtures.ts";

test("filtered dimming is quiet and steady, and Arduino's default does not suit it", async ({ app, page }) => {
  await app.open(`${SENSE}&pwm_freq=20k&duty=0.5&en_pull=none`, "Dimming");
  await expect(page.locator(".pwm-outcome")).toContainText("dims, quiet and steady");
  await expect(page.locator(".signal")).toContainText(/25\skHz is recommended/);
  await expect(page.getByRole("row", { name: "Arduino Uno analogWrite" }).locator(".warning")).toContainText("EasyScale");
  await expect(page.getByRole("heading", { name: "Whine and flicker" })).toHaveCount(0);
  expect((await downloaded(page, "C header")).toString()).toContain("BACKLIGHT_PWM_PERIOD_NS 50000UL");
  expect((await downloaded(page, "Linux device tree")).toString()).toContain("pwms = <&backlight_pwm 0 50000 0>");
});

test("chopped dimming gets its notes, and a faster signal ends the flicker", async ({ app, page }) => {
  await app.open("chip=AP3031&vin=5&leds=3s7p&vf=3.2&rset=1.43&l=6.8u&pwm_freq=200&duty=0.5", "Dimming");
  await expect(page.locator(".pwm-outcome")).toContainText("may whine and flicker");
  await expect(page.getByRole("heading", { name: "Whine and flicker" })).toBeVisible();
  await expect(page.locator("[data-rule=flicker]")).toContainText(/200\sHz/);
  await field(page, "pwm_freq").fill("5");
  await expect(page.locator(".pwm-outcome")).toHaveText(/dims, may whine\.$/);
  await expect(page.locator("[data-rule=audible-ripple]")).toContainText(/5(\.00)?\skHz/);
  await expect(page.locator("[data-rule=flicker]")).toHaveCount(0);
  await page.locator("[data-rule=audible-ripple]").getByRole("button", { name: "Apply" }).click();
  await expect(page.locator(".pwm-outcome")).toContainText("quiet and steady");
});
