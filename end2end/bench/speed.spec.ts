// Prints the figures of docs/performance.md. It fails only if a run gives a wrong answer.
import { expect, type Page } from "@playwright/test";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { drawn, SENSE, show, test } from "../fixtures.ts";
import { DEFAULT, median, report, simulatedIn, timed } from "./measure.ts";

const CLI: string = process.env.BOOSTLIGHT_CLI ?? "boostlight";
const NETLIST: string = join(import.meta.dirname, "startup.cir");
/** The circuit of startup.cir, whose string model drops 9.67 V at 351 mA. */
const STARTUP = `${SENSE.replace("vf=3.2", "vf=3.223")}&cout_derate=0&scenario=startup&stop=10m`;

/** Redraws a second while the wheel turns once in every frame. */
function framesPerSecond(page: Page, deltaX: number, deltaY: number): Promise<number> {
  return page.evaluate(
    async ([deltaX, deltaY]) => {
      const canvas = document.querySelector("canvas")!;
      const count = (): number => Number(canvas.dataset.drawn);
      await new Promise(requestAnimationFrame);
      const [start, first] = [performance.now(), count()];
      for (let frame = 0; frame < 180; frame++) {
        canvas.dispatchEvent(new WheelEvent("wheel", { deltaX, deltaY, clientX: 1100, bubbles: true, cancelable: true }));
        await new Promise(requestAnimationFrame);
      }
      return ((count() - first) * 1000) / (performance.now() - start);
    },
    [deltaX, deltaY],
  );
}

async function numberIn(page: Page, selector: string): Promise<number> {
  await expect(page.locator(selector)).toContainText(/in [\d.]+\sms/);
  return Number(/in ([\d.]+)\sms/.exec(await page.locator(selector).innerText())![1]);
}

for (const [name, design] of [["Start-up", STARTUP], ["Line step", STARTUP.replace("=startup", "=line-step")]]) {
  test(`${name}: the exported netlist in ngspice`, async ({ app, page }) => {
    await app.open(design);
    await drawn(page);
    const wasm = await simulatedIn(page);
    await page.close();
    process.env.TIMED = design;
    const { output } = timed("cargo", "test --locked -p boostlight-engine --test ngspice -- --ignored --nocapture coarsest".split(" "));
    const [, step, seconds] = /agrees at (\d+) ns in ([\d.]+) s/.exec(output)!;
    report(`${name}, ngspice at ${step} ns`, Number(seconds), "s");
    report(`${name}, Chromium`, wasm, `ms, ${Math.round((1000 * Number(seconds)) / wasm)} times as fast`);
  });
}

test("the fixed ruler", async () => {
  console.log(`${cpus().length} × ${cpus()[0].model}`);
  const runs = Array.from({ length: 41 }, () => timed(CLI, ["sim", STARTUP, "--json"]));
  const ngspice = timed("ngspice", ["-b", NETLIST]);
  const theirs = Number(/^vo\s*=\s*(\S+)/m.exec(ngspice.output)![1]);
  expect(JSON.parse(runs[0].output).measurements.v_out).toBeCloseTo(theirs, 1);
  const { Simulation } = await import("eecircuit-engine");
  const peer = new Simulation();
  await peer.start();
  peer.setNetList(readFileSync(NETLIST, "utf8"));
  const start = performance.now();
  const result = await peer.runSim();
  const eecircuit = performance.now() - start;
  expect(result.data.find((trace) => trace.name === "time")!.values.at(-1)).toBeCloseTo(10e-3, 6);

  report("ngspice", ngspice.milliseconds / 1000, "s");
  report("eecircuit-engine (ngspice in wasm, under Node.js)", eecircuit / 1000, "s");
  report("`boostlight sim`, the whole process", median(runs.map((run) => run.milliseconds)), "ms");
});

test("zoom and pan", async ({ app, page }) => {
  await app.open(`${DEFAULT}&scenario=startup`);
  await drawn(page);
  await show(page, "Scope");
  await drawn(page);
  report("Zoom from the whole start-up to one edge", await framesPerSecond(page, 0, -25), "frames/s");
  await page.locator(".zoomable").press("0");
  for (let press = 0; press < 4; press++) await page.locator(".zoomable").press("+");
  report("Pan across 0.75 ms", await framesPerSecond(page, 20, 0), "frames/s");
});

test("long runs", async ({ app, page }) => {
  await app.open(STARTUP);
  await drawn(page);
  await page.goto(`${app.site.url}#${STARTUP.replace("stop=10m", "stop=1")}`);
  await expect(page.locator(".run-status")).toContainText("Simulated 1.00 s");
  const glue = await page.locator("meta[name=boostlight-module]").getAttribute("content");
  // Starting the module again returns its exports. Its memory never shrinks, so this is the peak.
  const bytes = await page.workers()[0].evaluate(`import("${glue}").then((module) => module.default()).then((wasm) => wasm.memory.buffer.byteLength)`);
  report("The worker's memory after a 1 s run", Number(bytes) / 1e6, "MB");
  report("Zoom from the whole of it", await framesPerSecond(page, 0, -35), "frames/s");
});

test("analyses and captures", async ({ app, page }) => {
  await app.open(DEFAULT, "Tolerances");
  report("Monte Carlo, 100,000 boards, first run", await numberIn(page, ".monte-carlo"), "ms");
  await show(page, "Suggest");
  report("Suggest, first run", await numberIn(page, ".searched"), "ms");

  const folder = mkdtempSync(join(tmpdir(), "boostlight-"));
  const volts = Array.from({ length: 2_700_000 }, (_, n) => `${(n * 1e-7).toExponential(6)},${n % 250 < 50 ? "0.012" : "3.297"}\n`);
  const changes = Array.from({ length: 3_700_000 }, (_, n) => `#${1e7 + 10 * n + 3 * (n % 2)} ${n % 2}!\n`);
  for (const [name, text] of [
    ["scope.csv", `Time [s],CH1\n${volts.join("")}`],
    ["sigrok.csv", `; Samplerate: 1 MHz\nlogic,logic\n${("0,0\n".repeat(3) + "0,1\n".repeat(7)).repeat(1_250_000)}`],
    ["logic.vcd", `$timescale 1 us $end\n$var wire 1 ! EN $end\n$enddefinitions $end\n${changes.join("")}`],
  ]) {
    writeFileSync(join(folder, name), text);
    await show(page, "EasyScale");
    await page.locator("input[type=file]").setInputFiles(join(folder, name));
    const start = performance.now();
    await page.waitForFunction((name) => document.querySelector(".capture-state")!.textContent.startsWith(`Read ${name}`), name);
    report(`Read and decode ${name}, ${Math.round(text.length / 1e6)} MB`, (performance.now() - start) / 1000, "s");
  }
  rmSync(folder, { recursive: true });
});

test("first results on a 10 Mbit/s link", async ({ app, browser }) => {
  const times: number[][] = [];
  for (let visit = 0; visit < 5; visit++) {
    const context = await browser.newContext();
    const page = await context.newPage();
    await page.addInitScript(() => {
      new MutationObserver(() => document.querySelector(".headline .badge.pass") && performance.mark("verdict")).observe(document, { subtree: true, childList: true });
      new MutationObserver(() => performance.mark("drawn")).observe(document, { subtree: true, attributeFilter: ["data-drawn"] });
    });
    const network = await context.newCDPSession(page);
    await network.send("Network.enable");
    await network.send("Network.emulateNetworkConditions", { offline: false, latency: 20, downloadThroughput: 10e6 / 8, uploadThroughput: 1e6 / 8 });
    // The new tab's own start-up is no part of the page's.
    await page.waitForTimeout(1000);
    await page.goto(app.site.url);
    await page.waitForTimeout(3000);
    const moments = await page.evaluate(() => ["first-contentful-paint", "verdict", "drawn"].map((name) => performance.getEntriesByName(name)[0].startTime));
    const download = await page.evaluate(() => performance.getEntriesByType("resource").find(({ name }) => name.endsWith(".wasm"))!.duration);
    times.push([...moments, download]);
    await context.close();
  }
  ["The page's outline", "The verdict, and every view", "The first waveform", "The module's download"].forEach((what, column) => {
    report(`${what}, with an empty cache at 10 Mbit/s and 20 ms`, median(times.map((visit) => visit[column])), "ms");
  });
});
