import { expect, type Page } from "@playwright/test";
import { button, downloaded, drawn, drop, DUAL, field, SENSE, show, test } from "../fixtures.ts";

async function viewport(page: Page): Promise<{ start: number; span: number }> {
  const scope = page.locator(".zoomable");
  return { start: Number(await scope.getAttribute("data-start")), span: Number(await scope.getAttribute("data-span")) };
}

function cell(page: Page, table: string, signal: string, column: number) {
  return page.getByRole("group", { name: table }).locator("tr", { hasText: new RegExp(`^${signal}`) }).locator("td").nth(column);
}

const statistic = (page: Page, signal: string, column: number) => cell(page, "Visible span", signal, column);
const reading = (page: Page, signal: string, column: number) => cell(page, "At the cursors", signal, column);

/** Drags a cursor to a time, at the height of a pane. */
async function drag(page: Page, name: string, time: number, pane: number): Promise<void> {
  const { start, span } = await viewport(page);
  const canvas = (await page.locator("canvas").boundingBox())!;
  const line = (await page.locator(".cursor", { hasText: name }).locator("i").nth(pane).boundingBox())!;
  const y = line.y + line.height / 2;
  await page.mouse.move(line.x + line.width / 2, y);
  await page.mouse.down();
  await page.mouse.move(canvas.x + 66 + ((time - start) / span) * (canvas.width - 80), y, { steps: 4 });
  await page.mouse.up();
}

test("wheel, box, pinch and keyboard zoom down to one edge", async ({ app, page, context }) => {
  await app.open(`${SENSE}&scenario=startup`, "Scope");
  await drawn(page);
  const { x, y, width } = (await page.locator("canvas").boundingBox())!;
  const span = async () => (await viewport(page)).span;
  await page.mouse.move(x + 0.9 * width, y + 100);
  await page.mouse.wheel(0, -300);
  await expect.poll(span).toBeLessThan(6e-3);

  let before = await span();
  await page.mouse.down();
  await page.mouse.move(x + 0.8 * width, y + 100, { steps: 3 });
  await page.mouse.up();
  await expect.poll(span).toBeLessThan(0.12 * before);

  before = await span();
  const touch = await context.newCDPSession(page);
  const fingers = (apart: number) => [-1, 1].map((side, id) => ({ x: x + width / 2 + side * apart, y: y + 100, id }));
  await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(50) });
  for (const apart of [100, 150, 200]) await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(apart) });
  await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect.poll(span).toBeLessThan(0.5 * before);

  const scope = page.locator(".zoomable");
  for (let press = 0; press < 20; press++) await scope.press("+");
  await expect.poll(span).toBeLessThan(3e-9);
  const { start } = await viewport(page);
  await scope.press("ArrowRight");
  await expect.poll(async () => (await viewport(page)).start).toBeGreaterThan(start);
  await scope.press("0");
  await expect.poll(span).toBeCloseTo(12e-3, 9);
  await expect(statistic(page, "IL", 1).first()).toHaveText(/^8[67]\d\.\d mA/);
});

test("events are told in words, can be combined, and lead to their place", async ({ app, page }) => {
  await app.open(`${DUAL}&scenario=open-string`, "Scope");
  await page.getByRole("button", { name: /ms: IFB2 reached 4.50 V/ }).click();
  await expect.poll(async () => (await viewport(page)).span).toBeLessThan(1e-3);
  await button(page, "IFB2").click();
  await expect(statistic(page, "IFB2", 1)).toHaveText(/^4\.5\d\d V/);
  await page.getByText("Events: String 1 opens at 1 ms").click();
  await button(page, "Add an event").click();
  await button(page, "Disable the chip").click();
  await expect(page).toHaveURL(/events=1m:open:1;5m:disable/);
  await expect(page.getByRole("button", { name: /7.50 ms: EN has been low for 2.5 ms/ })).toBeVisible();
});

test("an event is edited in its own fields, which keep their place and a mistake", async ({ app, page }) => {
  await app.open(`${DUAL}&events=1m:open:1;4m:vin:3`, "Scope");
  await field(page, "events").click();
  const opening = page.getByRole("group", { name: "Open a string" });
  await opening.getByLabel("Time").fill("6");
  await page.keyboard.press("Tab");
  await page.keyboard.type("1:2");
  await expect(page).toHaveURL(/events=4m:vin:3;6m:open:1/);
  await show(page, "Report");
  await expect(page.locator(".stale-banner")).toContainText("String of event 1");
  await button(page, "Go to the field").click();
  await expect(opening.getByLabel("String")).toHaveValue("1:2");
  await opening.getByLabel("String").fill("3");
  await expect(page.locator("#events-problem")).toContainText("the design has 2 strings");
  await opening.getByLabel("String").fill("all");
  await field(page, "stop").focus();
  await expect(page.locator(".event-row strong")).toHaveText(["1. Change the input", "2. Open a string"]);
  await expect(field(page, "events")).toContainText("Every string opens at 6 ms");
  for (let left = 2; left > 0; left--) await button(page, "Remove").first().click();
  await expect(field(page, "events")).toHaveText("Events: none");
  await button(page, "Undo").click();
  await expect(page).toHaveURL(/events=6m:open:all/);
});

test("cursors measure, a pinned run is overlaid, and the view exports", async ({ app, page }) => {
  await app.open(DUAL, "Scope");
  await drawn(page);
  await button(page, "Cursors").click();
  await page.getByLabel("Cursor B").fill("500");
  await expect(page.locator(".delta")).toHaveText("Δt = 833.3 ns, 1/Δt = 1.200 MHz");
  await expect(reading(page, "VOUT", 0)).toHaveText(/^21\.\d\d V/);

  const alone = await downloaded(page, "PNG");
  expect(alone.subarray(1, 4).toString()).toBe("PNG");
  await button(page, "Pin this run").click();
  await field(page, "l").fill("4.7");
  await expect(statistic(page, "IL", 0).first()).toContainText("−");
  await expect(page.locator(".pinned-name")).toHaveText(/^Pinned: Inductance 10\sµH \(now 4.7\sµH\)$/);
  await expect(statistic(page, "IL, pinned", 0)).toHaveText(/^1\d\d\.\d mA/);
  await expect(cell(page, "Measurements", "Peak inductor current", 2)).toHaveText(/^\+1\d\d mA/);
  const overlaid = await page.locator("canvas").screenshot();
  await button(page, "Pin this run").click();
  await expect.poll(async () => overlaid.equals(await page.locator("canvas").screenshot())).toBe(false);

  expect((await downloaded(page, "CSV")).toString()).toMatch(/^time,sw,i_l,v_out,i_led1,/);
  expect((await downloaded(page, "SPICE netlist")).toString()).toContain("l1 c sw 4.7u");
});

test("a cursor reads a value that is on the waveform, and rests on an event or a peak", async ({ app, page }) => {
  await app.open(`${DUAL}&scenario=open-string`, "Scope");
  await drawn(page);
  await button(page, "Cursors").click();
  // Each column holds several cycles here, and their mean is the input voltage.
  await page.getByLabel("Cursor B").fill("30");
  await expect(reading(page, "SW", 1)).toHaveText(/^(\d+\.\d+ mV|21\.\d\d V)$/);
  await drag(page, "A", 1e-3 + 0.004 * (await viewport(page)).span, 0);
  await expect(page).toHaveURL(/cursors=0.001\.\./);

  await field(page, "scenario").selectOption("steady");
  await expect(button(page, "Cursors")).toHaveAttribute("aria-pressed", "false");
  await button(page, "Cursors").click();
  // The switch opens at 84 % of the second cycle.
  await drag(page, "A", 1.85 / 1.2e6, 1);
  await expect(reading(page, "IL", 0).first()).toHaveText(await statistic(page, "IL", 1).first().innerText());
  await page.getByLabel("Cursor B").fill("605");
  await page.getByLabel("Cursor B").press("Enter");
  await expect(reading(page, "IL", 1).first()).toHaveText(await statistic(page, "IL", 0).first().innerText());
});

test("a measured waveform is laid over the trace that it is like, and shifted in time", async ({ app, page }) => {
  await app.open(`${DUAL}&view=scope&cursors=0.000001..0.000003`, "Scope");
  await drawn(page);
  // A ramp of 10 V a microsecond from the trigger, and a current probe's 10 V/A.
  await drop(page, "bench.csv", Buffer.from("Time (us),CH1 (V),CH2 (V)\n-1,0,3\n0,0,3\n2,20,3\n"));
  await expect(page.getByLabel("CH1 (V) over").locator(":checked")).toHaveText("SW");
  await expect(reading(page, "CH1", 0)).toHaveText("10.00 V");
  await page.getByLabel("Later by").fill("1.5");
  await expect(reading(page, "CH1", 1)).toHaveText("15.00 V");
  await page.getByLabel("CH2 (V) over").selectOption("IL");
  await page.getByLabel("CH2 (V) times").fill("0.1");
  await expect(statistic(page, "CH2", 1)).toHaveText("300.0 mA");
  await page.getByLabel("Slide the measurement").press("ArrowRight");
  await expect(page.getByLabel("Later by")).toHaveValue("1.5042");
  await page.getByLabel("Later by").fill("soon");
  await expect(page.locator(".measured")).toContainText("Later by: “soon”");

  await drop(page, "broken.csv", Buffer.from("Time (us),CH1\n0,1.5\n1,x\n"));
  await expect(page.locator(".measured")).toContainText("Cannot read broken.csv: line 3");
  await button(page, "Remove").click();
  await expect(page.locator(".statistics")).not.toContainText("measured");
});

test("a long run shows progress, can be cancelled, and gives way to an edit", async ({ app, page }) => {
  // Bursts between events this close are computed cycle by cycle. No run has ended before this one.
  const events = Array.from({ length: 31 }, (_, index) => `${46 * (index + 1)}m:vin:${3.3 + 0.5 * (index % 2)}`);
  await app.open(`${DUAL}&duty=0.02&scenario=startup&events=0:enable;${events.join(";")}&stop=2`, "Scope");
  await expect(page.getByRole("progressbar", { name: "Simulation" })).toBeVisible();
  await button(page, "Cancel").click();
  await expect(page.locator(".run-status")).toContainText("Cancelled");
  await button(page, "Run again").click();
  await field(page, "stop").fill("3");
  await expect(page.locator(".run-status")).toContainText("Simulated 3.00 ms");
  await field(page, "stop").fill("3000");
  await expect(page.locator("#field-stop-about")).toContainText("outside 1 µs to 2 s");
});

test("an encoded sequence exports, decodes when dropped, and drives the simulation", async ({ app, page }) => {
  await app.open(SENSE, "EasyScale");
  await page.getByLabel("Codes").fill("31, 14");
  await expect(page.locator(".story")).toContainText("holds code 14, 25.0 %");
  const vcd = await downloaded(page, "Export VCD");
  expect((await downloaded(page, "Download the C driver")).toString()).toContain("send_stream(0x72);");
  await page.getByLabel("Bit rate").fill("400");
  await expect(page.locator("[data-rule=bit-timing]").first()).toContainText("under the limit of 2.00 µs");
  await show(page, "Dimming");
  await show(page, "EasyScale");
  await expect(page.getByLabel("Codes")).toHaveValue("31, 14");

  await drop(page, "board.vcd", vcd);
  await expect(page.locator(".capture-state")).toHaveText("Read board.vcd: 2 frames.");
  await button(page, "Simulate the LED current").first().click();
  await expect(page.getByRole("button", { name: /code 14 was received/ })).toBeVisible();
  await expect(page.getByRole("row", { name: /^Output current/ })).toContainText(/87\.\d mA/);
});

test("a pasted capture offers its channels, and a broken one names its line", async ({ app, page }) => {
  await app.open(DUAL, "EasyScale");
  await page.getByLabel("Paste a capture").fill("Time [us];A;EN\n0;0;0\n10;1;1\n130;1;0\n410;1;1\n2000;1;1\n");
  await expect(page.locator(".story").first()).toContainText("EasyScale mode from 390 µs");
  await page.getByLabel("Channel").selectOption("0");
  await expect(page.locator(".story").first()).toContainText("PWM mode from 1.01 ms");
  await page.getByLabel("Paste a capture").fill("Time [s],EN\n0,0\n1e-6,x\n");
  await expect(page.locator(".capture-state")).toContainText("line 3");
});

test("a capture without times is read once its sample rate is given, and a UART is told so", async ({ app, page }) => {
  await app.open(SENSE, "EasyScale");
  const bits = [..."Boostlight"].flatMap((letter) => [0, ...Array.from({ length: 8 }, (_, place) => (letter.charCodeAt(0) >> place) & 1), 1]);
  await drop(page, "uart.csv", Buffer.from(`CH1\n${[1, ...bits].map((bit) => `${3.3 * bit}\n`.repeat(104)).join("")}`));
  await expect(page.locator(".capture-state")).toContainText("states no sample rate");
  await page.getByLabel("Sample rate").fill("1");
  await expect(page.locator(".finding")).toHaveText([/This is not EasyScale/]);
});

test("plugging a panel in shows the surge and what FB sees", async ({ app, page }) => {
  await app.open(`${SENSE}&scenario=replug`, "Scope");
  await expect(statistic(page, "FB", 0)).toBeVisible();
  await expect(statistic(page, "ILED1", 0)).toBeVisible();
});
