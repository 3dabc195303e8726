// A returning visitor, when the site has moved or its server is unwell.
import { expect, type Page } from "@playwright/test";
import type { ServerResponse } from "node:http";
import { button, DUAL, field, show, test, type App } from "../fixtures.ts";
import { serve } from "../site.ts";

/** What matters of the first release's service worker: it answers a navigation with a followed redirect. */
const FIRST_WORKER = `
  addEventListener("install", () => skipWaiting());
  addEventListener("activate", (event) => event.waitUntil(clients.claim()));
  addEventListener("fetch", (event) => event.request.mode === "navigate" && event.respondWith(fetch(registration.scope, { cache: "no-cache" })));`;

async function visit(app: App, page: Page): Promise<void> {
  await app.open(DUAL);
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
}

for (const holdsFirstWorker of [false, true]) {
  test(`a visitor with the ${holdsFirstWorker ? "first" : "present"} service worker follows the site to its new address`, async ({ app, page }) => {
    app.site.intercept = (file, response) =>
      holdsFirstWorker && file === "service-worker.js" && !!response.writeHead(200, { "Content-Type": "text/javascript" }).end(FIRST_WORKER);
    await visit(app, page);
    const moved = await serve();
    app.site.intercept = (file, response) =>
      !(holdsFirstWorker && file === "service-worker.js") && !!response.writeHead(301, { Location: moved.url + file.replace("index.html", "") }).end();
    // The first worker fails one visit, on which the browser fetches its successor.
    await expect(async () => {
      await page.goto("about:blank");
      await page.goto(`${app.site.url}#${DUAL.replace("7s2p", "6s2p")}`);
    }).toPass({ timeout: holdsFirstWorker ? 30_000 : 5000, intervals: [holdsFirstWorker ? 2000 : 5000] });
    await expect(field(page, "leds")).toHaveValue("6s2p");
    expect(page.url()).toContain(moved.url);
    await moved.close();
    app.faults.length = 0;
  });
}

const AILMENTS: Record<string, (response: ServerResponse) => unknown> = {
  "answers 503": (response) => response.writeHead(503).end(),
  stalls: (response) => response.writeHead(200, { "Content-Type": "text/javascript" }).write("//"),
};

for (const [ailment, answer] of Object.entries(AILMENTS)) {
  test(`the stored site is used when the network ${ailment}`, async ({ app, page }) => {
    await visit(app, page);
    app.site.intercept = (_, response) => (answer(response), true);
    await page.reload();
    await show(page, "Tolerances");
    await expect(page.locator(".monte-carlo")).toBeVisible();
  });
}

test("the manual and its pictures are there offline", async ({ app, page }) => {
  await visit(app, page);
  await app.site.close();
  await page.reload();
  await button(page, "Help").click();
  await page.getByRole("link", { name: "Manual" }).click();
  await expect(page.locator(".manual h2")).toHaveText("I have a panel");
  await page.getByRole("link", { name: "I have LEDs" }).click();
  await expect(page.locator(".manual h2")).toHaveText("I have LEDs");
  expect(await page.locator(".manual").innerText()).toContain("from 3.3\u00a0V to 4.2\u00a0V, lights");
  const pictures = page.locator(".manual img");
  await expect.poll(() => pictures.evaluateAll((all: HTMLImageElement[]) => all.map((picture) => picture.naturalWidth > 0))).toEqual([true, true]);
  await expect(field(page, "leds")).toHaveValue("7s2p");
});
