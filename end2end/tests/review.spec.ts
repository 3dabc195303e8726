import { expect } from "@playwright/test";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { button, downloaded, drawn, drop, DUAL, field, PANEL, SENSE, show, test } from "../fixtures.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";

test("the report holds every part, keeps names as text, and exports", async ({ app, page }) => {
  await app.open(`${PANEL}&name=${encodeURIComponent(HOSTILE)}&notes=${encodeURIComponent("<b>rev B</b>")}`, "Report");
  await expect(page.locator(".paper h2")).toHaveText([HOSTILE, "Margins", "Stress in faults", "Findings", "Schematic", "Bill of materials", "Inputs", "Layout", "Bias supplies", "Waveforms", "Assumptions", "Appendix: equations"]);
  await expect(page.locator(".notes")).toHaveText("<b>rev B</b>");
  await expect(page.locator(".paper canvas")).toHaveCount(4);
  expect((await downloaded(page, "BOM as CSV")).toString()).toContain("R1,1,Current-setting resistor,61.9 kΩ,1 %");
  const svg = (await downloaded(page, "Schematic as SVG")).toString();
  expect(await page.evaluate((svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.tagName, svg)).toBe("svg");
  expect(svg).toContain("BL_SW");
});

test("on A4 and Letter the report's first page has the whole answer, and no page is nearly empty", async ({ app, page }) => {
  for (const design of [`${DUAL}&cout_v=25&isat=0.5`, SENSE, PANEL, "chip=TPS61169&vin=3.6&panel_v=19.2&panel_i=20m&l=4.7u&scenario=open-all"]) {
    await page.goto("about:blank");
    await app.open(design, "Report");
    await expect(page.locator(".paper")).not.toContainText("Simulating…");
    await drawn(page);
    for (const format of ["A4", "Letter"]) {
      const pages = execFileSync("pdftotext", ["-bbox", "-", "-"], { input: await page.pdf({ format }), maxBuffer: 1e8 }).toString().split("<page ").slice(1);
      const words = pages[0].replace(/\s*<[^>]+>\s*/g, " ").replace(/ +/g, " ");
      for (const part of [/Passes|Fails:|Check before/, /Margins/, /Stress in faults/, /Findings/]) expect(words).toMatch(part);
      for (const [index, sheet] of pages.entries()) {
        const height = Number(/height="([\d.]+)"/.exec(sheet)![1]);
        // The page's number stands in its lowest twentieth.
        const depths = [...sheet.matchAll(/yMax="([\d.]+)"/g)].map((word) => Number(word[1]) / height).filter((depth) => depth < 0.955);
        expect.soft(Math.max(...depths), `${design}, ${format}, page ${index + 1}`).toBeGreaterThan(0.3);
      }
    }
  }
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
  await page.goto(`${app.site.url}#${DUAL.replace("10u", "4.7u")}&name=Panel&view=designs`);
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

test("a dropped KiCad sheet asks for its panel, and its finding names the board's diode", async ({ app, page }) => {
  await app.open(DUAL);
  await drop(page, "lcd.kicad_sch", readFileSync(join(import.meta.dirname, "../../crates/engine/tests/data/lcd.kicad_sch")));
  await expect(page.getByRole("row", { name: /^Inductor/ })).toContainText("10uH-0.9A-NR4018T100M");
  await expect(page.locator(".headline")).toContainText("No verdict");
  await page.getByRole("region").getByLabel("Panel voltage").pressSequentially("19.2");
  await button(page, "Check this board").click();
  await expect(page.locator("[data-rule=diode-voltage] .finding-head")).toContainText("D7");
  await expect(page.locator("[data-part=D1]")).toContainText("D7");
  await expect(field(page, "panel_v")).toHaveValue("19.2");
});

test("an exported KiCad sheet gives its design back, and an old sheet asks for its layout", async ({ app, page }) => {
  await app.open(PANEL, "Report");
  const sheet = await downloaded(page, "KiCad sheet");
  await field(page, "chip").selectOption("TPS61165");
  await drop(page, "old.sch", Buffer.from("EESchema Schematic File Version 4\n"));
  await expect(page.locator(".view .problem")).toContainText("Give the .kicad_pcb file");
  await drop(page, "backlight.kicad_sch", sheet);
  await button(page, "Check this board").click();
  await expect(page).toHaveURL(/chip=TPS65142.*bias=on&leds=10s4p/);
});

test("the report gets its BOM when the faults add no note", async ({ app, page }) => {
  await app.open("chip=TPS61165&vin=5&panel_v=19.2&panel_i=40m&l=10u&diode=MBR0530", "Report");
  await expect(page.getByRole("group", { name: "Bill of materials" })).toContainText("Schottky diode");
});
