// Checking a board from its files.
import { expect, type Page } from "@playwright/test";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DUAL, button, drop, show, test } from "../fixtures.ts";

const SHEET = readFileSync(join(import.meta.dirname, "../../crates/engine/tests/data/lcd.kicad_sch"), "utf8");
const ROOT = '(kicad_sch (version 20211123) (sheet (uuid a) (property "Sheet file" "sheets/lcd.kicad_sch")))';

function project(folder: string, sheet: string): string {
  mkdirSync(join(folder, "sheets"), { recursive: true });
  writeFileSync(join(folder, "main.kicad_sch"), ROOT);
  writeFileSync(join(folder, "notes.pdf"), "%PDF");
  writeFileSync(join(folder, "sheets/lcd.kicad_sch"), sheet);
  return folder;
}

async function answer(page: Page, label: string, text: string): Promise<void> {
  await page.getByRole("region").getByLabel(label).pressSequentially(text);
}

test("a folder is chosen from the first screen, and a reversed diode fails the board", async ({ app, page }, { outputDir }) => {
  await app.open();
  await button(page, "I have a board").click();
  await page.getByLabel("Choose a folder").setInputFiles(project(outputDir, SHEET.replace("(at 120 80 0) (mirror y)", "(at 120 80 0)")));
  await expect(page.locator(".said")).toContainText("D7 is drawn with its anode at the output");
  await answer(page, "Panel voltage", "19.2");
  await button(page, "Check this board").click();
  await expect(page.locator("[data-rule=wiring-reversed] .finding-head")).toContainText("D7");
  await expect(page.locator("#findings")).toBeFocused();
  await page.reload();
  await expect(page.locator(".headline")).toContainText("Fails");
  await expect(page.locator("[data-part=C2]")).toContainText(/C21 1 µF.*C22 470 nF/);
  await show(page, "Report");
  await expect(page.getByRole("row", { name: /^C22 1/ })).toContainText(/470 nF.*Würth \d+/);
  await show(page, "Designs");
  await page.getByText("From its board").click();
  await expect(page.locator("#field-board_parts")).toContainText("C21 (1 µF) and C22 (470 nF) count as one part.");
  await page.getByRole("listitem").filter({ hasText: "D7 is drawn" }).getByRole("button", { name: "Remove" }).click();
  await expect(page).not.toHaveURL(/wiring=/);
});

test("a folder that is dropped is read with its sub-folders", async ({ app, page, context }, { outputDir }) => {
  await app.open(DUAL);
  const session = await context.newCDPSession(page);
  const data = { items: [], files: [project(outputDir, SHEET)], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const) await session.send("Input.dispatchDragEvent", { type, x: 700, y: 400, data });
  await expect(page.getByRole("row", { name: /^Driver/ })).toContainText("IC4");
});

test("an unknown chip's figures and an unreadable value are asked for, by the board's designators", async ({ app, page }) => {
  await app.open(DUAL);
  await drop(page, "lcd.kicad_sch", Buffer.from(SHEET.replace("TPS61165DBVR", "XY1234").replace('"1u"', '"${C}"')));
  await expect(page.locator(".view")).toContainText("The XY1234 is not built in");
  await answer(page, "FB (IC4)", "300");
  await answer(page, "fS (IC4)", "1");
  await answer(page, "Panel voltage", "19.2");
  await expect(page.locator(".view")).toContainText("Still needed: Capacitance (C21/C22)");
  await answer(page, "Capacitance (C21/C22)", "1.5");
  await button(page, "Check this board").click();
  await expect(page).toHaveURL(/chip=custom&chip_name=XY1234&chip_vfb=0.3.*rset=5&/);
  await expect(page.locator("[data-rule^=wiring]")).toHaveCount(0);
});

test("another tool's file is told which export to make, and the design stays", async ({ app, page }) => {
  await app.open(DUAL);
  await drop(page, "board.epro", Buffer.from("PK"));
  await expect(page.locator(".view .problem")).toContainText("Export it for Altium");
  await button(page, "Cancel").click();
  await expect(page).toHaveURL(/chip=TPS61163A/);
});
