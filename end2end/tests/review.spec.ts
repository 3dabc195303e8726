import { expect } from "@playwright/test";
import { button, downloaded, drawn, drop, DUAL, field, PANEL, show, test } from "../fixtures.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";

test("the report holds every part, keeps names as text, and prints on A4 and Letter", async ({ app, page }) => {
  await app.open(`${PANEL}&name=${encodeURIComponent(HOSTILE)}&notes=${encodeURIComponent("<b>rev B</b>")}`, "Report");
  await expect(page.locator(".paper h2")).toHaveText([HOSTILE, "Schematic", "Inputs", "Findings", "Stress in faults", "Bill of materials", "Equations", "Bias supplies", "Waveforms", "Assumptions"]);
  await expect(page.locator(".notes")).toHaveText("<b>rev B</b>");
  await expect(page.locator(".paper canvas")).toHaveCount(4);
  await drawn(page);
  for (const format of ["A4", "Letter"]) {
    const pages = (await page.pdf({ format })).toString("latin1").match(/\/Type \/Page\b/g)!.length;
    expect(pages).toBeGreaterThan(5);
    expect(pages).toBeLessThan(16);
  }
  expect((await downloaded(page, "BOM as CSV")).toString()).toContain("R1,1,Current-setting resistor,61.9 kΩ,1 %");
  const svg = (await downloaded(page, "Schematic as SVG")).toString();
  expect(await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.tagName, svg)).toBe("svg");
  expect(svg).toContain("BL_SW");
});

test("a design file is saved, and opens again when dropped from a Windows editor", async ({ app, page }) => {
  await app.open(DUAL, "Designs");
  const toml = (await downloaded(page, "Save as a file")).toString();
  const edited = `\ufeff${toml.replace("7s2p", "6S2P").replace("chip", "CHIP")}isatt = 1\n`.replaceAll("\n", "\r\n");
  await drop(page, "panel.toml", Buffer.from(edited, "utf16le"));
  await expect(field(page, "leds")).toHaveValue("6s2p");
  await expect(page.locator(".banner")).toContainText("did you mean isat?");
});

test("two tabs save without loss, a link overwrites nothing, and differences are marked", async ({ app, page, context }) => {
  await app.open(DUAL, "Designs");
  const other = await context.newPage();
  await other.goto(`${app.site.url}#${DUAL.replace("10u", "6.8u")}&name=Panel`);
  await show(other, "Designs");
  await field(page, "name").fill("Panel");
  await button(page, "Save in this browser").click();
  await button(other, "Save in this browser").click();
  await page.goto(`${app.site.url}#${DUAL.replace("10u", "4.7u")}&name=Panel`);
  await expect(page.locator(".saved tbody tr")).toHaveCount(2);

  await button(page, "Compare").last().click();
  await expect(page.getByRole("group", { name: "Inputs compared" }).locator("mark")).toHaveText(["4.7 µH", "10 µH"]);
  await button(page, "Delete").first().click();
  await expect(other.locator(".saved tbody tr")).toHaveCount(1);
  await button(page, "Restore it").click();
  await page.reload();
  await show(page, "Designs");
  await button(page, "Open").first().click();
  await expect(field(page, "l")).toHaveValue("6.8");
});

test("full storage says so", async ({ app, page }) => {
  await app.open(DUAL, "Designs");
  await page.evaluate(() => {
    for (let size = 1 << 23, count = 0; size > 0; count++) {
      try {
        localStorage.setItem(String(count), "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await button(page, "Save in this browser").click();
  await expect(page.locator(".banner")).toContainText("storage is full");
});

test("blocked storage says so", async ({ app, page }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  await app.open(DUAL, "Designs");
  await expect(page.getByText("blocks storage")).toBeVisible();
});
