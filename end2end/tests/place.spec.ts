// A link shows what its sender saw, and the browser's buttons move between views.
import { expect, type Page } from "@playwright/test";
import { button, drawn, DUAL, field, PANEL, show, test } from "../fixtures.ts";

function currentTab(page: Page) {
  return page.locator(".tabs [aria-current]");
}

test("a link holds the scope's traces, zoom and cursors, and so does a visit to another view", async ({ app, page, context }) => {
  await app.open(`${DUAL}&scenario=startup`, "Scope");
  await drawn(page);
  await button(page, "COMP").click();
  await button(page, "SW").click();
  for (let press = 0; press < 3; press++) await page.locator(".zoomable").press("+");
  await button(page, "Cursors").click();
  await show(page, "Overview");
  await expect(page).not.toHaveURL(/view=/);
  await show(page, "Scope");
  // An eighth of 12 ms around its middle, with the cursors at 30 % and 70 % of that.
  const place = "&view=scope&traces=i_l,v_out,i_led1,comp&zoom=0.00525..0.00675&cursors=0.0057..0.0063";
  await button(page, "Copy link").click();
  await expect(button(page, "Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link.slice(-place.length)).toBe(place);
  await expect(page).toHaveURL(link);

  const other = await context.newPage();
  await other.goto(`${app.site.url}#${DUAL}&view=scope`);
  await expect(other.locator(".statistics")).toContainText("SW");
  for (const arrive of [() => other.goto(link), () => other.reload()]) {
    await arrive();
    await expect(other.locator(".traces [aria-pressed=true]")).toHaveText(["IL", "VOUT", "ILED1", "COMP"]);
    await expect(other.locator(".run-status")).toContainText("Simulated 12.0 ms");
    await expect(other.locator(".zoomable")).toHaveAttribute("data-start", "5.25e-3");
    await expect(other.locator(".delta")).toContainText("Δt = 600.0 µs");
  }
});

test("Back and Forward move between views, and keep an edit", async ({ app, page }) => {
  await app.open(DUAL, "Scope");
  await show(page, "Report");
  await field(page, "leds").fill("6s2p");
  for (const tab of ["Scope", "Overview"]) {
    await page.goBack();
    await expect(currentTab(page)).toHaveText(tab);
    await expect(page).toHaveURL(/leds=6s2p/);
  }
  await page.goForward();
  await expect(currentTab(page)).toHaveText("Scope");
  await expect(field(page, "leds")).toHaveValue("6s2p");

  await page.goto(`${app.site.url}#${DUAL.replace("7s2p", "5s1p")}&view=loop`);
  await expect(currentTab(page)).toHaveText("Analysis");
  await expect(field(page, "leds")).toHaveValue("5s1p");
  await page.goBack();
  await expect(currentTab(page)).toHaveText("Scope");
  await expect(field(page, "leds")).toHaveValue("6s2p");
});

test("a finding leads to its rule in the manual, and Back to the finding", async ({ app, page }) => {
  await app.open(`${DUAL}&cout_v=25`);
  await page.locator(".finding").getByRole("link", { name: "Capacitor voltage" }).click();
  await expect(page.locator(".manual .sought")).toContainText("The output capacitor withstands an open string.");
  await expect(page.locator(".manual .sought")).toBeInViewport();
  await expect(page).toHaveURL(/cout_v=25.*&view=manual&topic=rules\/capacitor-voltage$/);
  await page.getByRole("navigation", { name: "Manual" }).getByRole("link", { name: "Model" }).click();
  await expect(page.locator(".manual h2")).toContainText(/model/i);
  await page.goBack();
  await expect(page.locator(".manual .sought")).toBeInViewport();
  await page.goBack();
  await expect(page.locator("[data-rule=capacitor-voltage]")).toBeVisible();
});

test("a view's own inputs are in sight when it opens", async ({ app, page }) => {
  for (const [width, height] of [[1280, 720], [375, 740]]) {
    await page.setViewportSize({ width, height });
    await app.open(PANEL);
    for (const [view, key] of [["Bias", "avdd"], ["Dimming", "pwm_freq"], ["Scope", "scenario"], ["Designs", "name"]]) {
      await show(page, view);
      await expect(field(page, key), `${view} at ${width} px`).toBeInViewport();
      await page.locator(".view .panel").last().scrollIntoViewIfNeeded();
    }
  }
});
