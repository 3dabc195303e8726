// What the browser tests share: the served site, and a watch on the console and the network.
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { readFileSync } from "node:fs";
import { serve, type Site } from "./site.ts";

export const DUAL = "chip=TPS61163A&vin=3.3..4.2&leds=7s2p&vf=3&riset=63.4k&l=10u";
export const SENSE = "chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=0.57&l=10u&dcr=0.09";
export const PANEL = "chip=TPS65142&vin=9..13&leds=10s4p&vf=3.2&riset=61.9k&l=10u&bias=on";

export interface App {
  site: Site;
  /** Console errors and requests to other origins. A test that causes some on purpose empties it. */
  faults: string[];
  open(design?: string, view?: string): Promise<void>;
}

export const test = base.extend<{ app: App }>({
  app: async ({ page, context }, use) => {
    const site = await serve();
    const faults: string[] = [];
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => request.url().includes(new URL(site.url).origin) || faults.push(request.url()));
    const open = async (design?: string, view?: string): Promise<void> => {
      await page.goto(site.url + (design ? `#${design}` : ""));
      await show(page, view ?? "Overview");
    };
    await use({ site, faults, open });
    await site.close();
    expect(faults).toEqual([]);
  },
});

/** The tab of each view that shares one, and the view's own button. */
const SHARED: Record<string, string[]> = {
  Equations: ["Analysis", "Equations"],
  Efficiency: ["Analysis", "Efficiency"],
  Tolerances: ["Analysis", "Tolerances"],
  Loop: ["Analysis", "Loop"],
  Dimming: ["Dimming", "PWM"],
  EasyScale: ["Dimming", "EasyScale"],
};

export async function show(page: Page, view: string): Promise<void> {
  for (const name of SHARED[view] ?? [view]) {
    await page.getByRole("navigation", { name: "Views" }).getByRole("button", { name, exact: true }).click();
  }
}

export function field(page: Page, key: string): Locator {
  return page.locator(`#field-${key}`);
}

export function button(page: Page, name: string): Locator {
  return page.getByRole("button", { name, exact: true });
}

/** Waits until every plot on view has been drawn. */
export async function drawn(page: Page): Promise<void> {
  await expect(page.locator("canvas:visible:not([data-drawn])")).toHaveCount(0);
}

export async function downloaded(page: Page, name: string): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await download.path());
}

export async function drop(page: Page, name: string, bytes: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]] as const,
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}
