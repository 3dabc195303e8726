import { expect, type Page } from "@playwright/test";
import { button, drawn, DUAL, field, PANEL, SENSE, show, test } from "../fixtures.ts";

/** How many pixels of the first plot have a trace's colour, for each of the four traces. */
function tracePixels(page: Page): Promise<number[]> {
  return page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => {
    const { data } = canvas.getContext("2d")!.getImageData(0, 0, canvas.width, canvas.height);
    const pixels = new Uint32Array(data.buffer);
    return [0, 1, 2, 3].map((index) => {
      const [r, g, b] = getComputedStyle(canvas).getPropertyValue(`--series-${index}`).match(/\w\w/g)!;
      return pixels.filter((pixel) => pixel === parseInt(`ff${b}${g}${r}`, 16)).length;
    });
  });
}

test("a designer enters the worked example, fixes a warning and shares the link", async ({ app, page, context }) => {
  await app.open();
  await expect(page.locator(".headline")).toContainText("Passes every rule");
  await page.locator("summary", { hasText: "More: Output capacitor" }).click();
  for (const [key, text] of Object.entries({ vin: "3 to 4.2", leds: "10s2p", vf: "3", vf_max: "3.2", riset: "63k4", l: "4.7", cout: "1", cout_derate: "0" })) {
    await field(page, key).fill("");
    await field(page, key).pressSequentially(text);
  }
  await drawn(page);
  expect(Math.min(...(await tracePixels(page)))).toBeGreaterThan(100);

  await show(page, "Equations");
  for (const [name, typical, worst] of [
    ["i_led", "20.0 mA", "21.0 mA"],
    ["v_out", "30.1 V", "32.1 V"],
    ["i_dc", "393 mA", "563 mA"],
    ["i_pp", "562 mA", "827 mA"],
    ["i_peak", "674 mA", "976 mA"],
    ["v_ripple", "29.3 mV", "38.1 mV"],
  ]) {
    await expect(page.locator(`[data-figure=${name}] td`)).toContainText([typical, worst]);
  }
  await expect(page.locator("[data-figure=v_out] td").nth(2)).toHaveText("30.1 V");
  await page.locator("[data-figure=i_dc] button").click();
  await expect(page.locator("[data-figure=i_dc] math").nth(1)).toContainText("30.09 V×39.93 mA");
  await expect(page.locator("[data-figure=i_dc] .source")).toContainText("equation 4");

  await show(page, "Overview");
  await field(page, "isat").fill("0.9");
  const warning = page.locator("[data-rule=inductor-saturation]");
  // The equations give 976 mA, and saturation lifts that.
  await expect(warning).toContainText(/peak of 9[89]\d\smA/);
  await expect(page.locator("[data-part=L1]")).toHaveClass(/warning/);
  await warning.getByRole("button", { name: "Apply" }).click();
  await expect(warning).toHaveCount(0);
  // More inductance lowers the peak, and steadies the loop too.
  await expect(field(page, "l")).toHaveValue("6.8");

  await button(page, "Copy link").click();
  await expect(button(page, "Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await expect(page).toHaveURL(link);
  const other = await context.newPage();
  await other.goto(link);
  await drawn(other);
  const results = (of: Page): Promise<string | null> => of.locator(".overview").textContent();
  await expect(other.locator(".statistics")).toContainText("30.09 V");
  await expect(async () => expect(await results(other)).toBe(await results(page))).toPass({ timeout: 15_000 });
});

test("an invalid field says why, keeps its text and marks the results stale", async ({ app, page }) => {
  await app.open(DUAL);
  await field(page, "l").fill("4.7uF");
  await field(page, "vf").fill("3.1");
  await expect(page.locator("#field-l-about")).toContainText("is in F, but this value is in H");
  await expect(field(page, "l")).toHaveValue("4.7uF");
  await expect(page.locator(".stale-banner")).toContainText("Inductance");
  await field(page, "l").fill("4,7");
  await expect(page.locator(".stale-banner")).toHaveCount(0);
  await expect(page).toHaveURL(/vf=3.1.*l=4.7u/);
});

test("a wanted current picks the resistor, and survives a change of chip and undo", async ({ app, page }) => {
  await app.open(DUAL);
  await field(page, "current").fill("25");
  await expect(field(page, "riset")).toHaveValue("51.1");
  await expect(page.locator(".result")).toContainText("24.77 mA");
  await field(page, "chip").selectOption("TPS61165");
  await expect(field(page, "rset")).toHaveValue("4.02");
  await button(page, "Undo").click();
  await expect(field(page, "riset")).toHaveValue("51.1");
  await page.keyboard.press("Control+Shift+Z");
  await expect(field(page, "chip")).toHaveValue("TPS61165");
});

test("a link pasted over the page is restored, and a damaged or newer one says so", async ({ app, page }) => {
  await app.open(DUAL);
  await page.goto(`${app.site.url}#${DUAL.replace("7s2p", "6s1p")}`);
  await expect(field(page, "leds")).toHaveValue("6s1p");
  await page.reload();
  await expect(field(page, "leds")).toHaveValue("6s1p");
  await page.goto(`${app.site.url}#v=2&${DUAL}&dcr=abc&colour=red`);
  await expect(page.locator(".banner li")).toContainText(["version 2 is newer", "dcr:", "colour:"]);
  await expect(field(page, "leds")).toHaveValue("7s2p");
});

test("a margin opens its equation, and a part of the schematic its stresses, its waveforms and its field", async ({ app, page }) => {
  await app.open(PANEL);
  const card = page.locator("#card");
  await button(page, "Peak current").press("Enter");
  await expect(card.locator("math").first()).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(button(page, "Peak current")).toBeFocused();
  await page.locator("[data-part=D1]").click();
  await expect(card.getByRole("row")).toContainText(["Typical", "D1 reverse voltage", "D1 peak current", "D1 lasting current"]);
  await expect(card.locator("canvas[data-drawn]")).toBeVisible();
  await button(page, "Change it").click();
  await expect(field(page, "diode")).toBeFocused();
  await show(page, "Bias");
  await page.locator("[data-part=C6]").press("Enter");
  await expect(field(page, "c_dpm")).toBeFocused();
  await field(page, "c_dpm").fill("1");
  await expect(page.locator("[data-rule=vdpm-delay]")).toBeVisible();
  await expect(page.locator("[data-part=C6]")).toHaveClass(/warning/);
});

test("the analyses answer, and a suggestion can be adopted", async ({ app, page }) => {
  await app.open(`${DUAL}&isat=0.45`, "Tolerances");
  await expect(page.getByRole("row", { name: /Inductor saturation/ }).first()).toContainText("%");
  await show(page, "Loop");
  await button(page, "CCOMP").click();
  await expect(page.getByRole("row", { name: /^Doubled/ })).toContainText("kHz");
  await show(page, "Efficiency");
  await expect(page.getByText("No bench data stands behind the TPS61163A")).toBeVisible();
  await show(page, "Suggest");
  await expect(page.getByRole("row", { name: /^TPS65142/ })).toContainText("Input range");
  await button(page, "Adopt").first().click();
  await expect(page.locator(".headline")).toContainText("Passes every rule");
});

test.describe(() => {
  test.use({ deviceScaleFactor: 2 });
  test("plots have a pixel for each of the screen's", async ({ app, page }) => {
    await app.open(DUAL);
    await drawn(page);
    expect(await page.locator("canvas").evaluate((canvas: HTMLCanvasElement) => canvas.width / canvas.clientWidth)).toBe(2);
  });
});

test("a condition leads to its field, and a reload straight after typing keeps the answer", async ({ app, page }) => {
  await app.open("chip=TPS61163A&vin=3.6..4.2&leds=5s2p&vf=3&riset=63.4k&l=10u&dcr=0.2&capacitor=885012207103&diode=MBR0540");
  await expect(page.locator(".headline")).toContainText(/Passes if L1 saturates above \d+ mA/);
  await page.locator(".conditions").getByRole("button", { name: /saturates/ }).click();
  await expect(field(page, "isat")).toBeFocused();
  await page.keyboard.type("1.25");
  await page.reload();
  await expect(field(page, "isat")).toHaveValue("1.25");
  await expect(page.locator(".headline")).toContainText("Passes every rule");
});

test("an unknown part number keeps none of the last part's ratings", async ({ app, page }) => {
  await app.open();
  await field(page, "inductor").fill("");
  await field(page, "inductor").pressSequentially("XYZ123");
  await expect(page.locator(".headline")).toContainText("Passes if L1 saturates above");
  await show(page, "Report");
  await expect(page.locator(".paper .conditions")).toContainText("L1 saturates above");
  await expect(page.getByRole("row", { name: /^L1 1 / })).toContainText("Passes if L1 saturates above");
});

test("a stress stands beside its rating, and leads to its run on the scope", async ({ app, page }) => {
  await app.open("chip=TPS61165&vin=5&leds=9s1p&vf=3.2&rset=10&l=22u&isat=0.37");
  const row = page.getByRole("row", { name: /^L1 peak current/ });
  await expect(row).toContainText("370 mA");
  await expect(page.locator("[data-rule=fault-saturation]")).toContainText("with the panel unplugged");
  await row.getByRole("button").first().click();
  await expect(field(page, "scenario")).toHaveValue("open-all");
  await expect(page.locator(".statistics")).toContainText(/75\d/);
});

test("an overload is one cause, and its ways out come in order", async ({ app, page }) => {
  await app.open("chip=TPS61163A&vin=3..4.2&leds=10s2p&vf=3.2&riset=42.2k&l=4.7u");
  const finding = page.locator(".finding").first();
  await finding.locator("summary", { hasText: "Other ways out" }).click();
  await expect(finding.locator(".remedy").last()).toContainText("If the specification allows it");
  await finding.getByRole("button", { name: "Apply" }).click();
  await expect(field(page, "leds")).toHaveValue("10s2p");
});

test("a supply and a panel's sheet give a passing design in five actions", async ({ app, page }) => {
  await page.goto(app.site.url);
  await button(page, "A panel").click();
  await field(page, "vin").fill("5 V ±5 %");
  await field(page, "panel_v").fill("19.2 V (21 V at most)");
  await field(page, "panel_i").fill("40 mA");
  await button(page, "Choose the chip and parts").click();
  await expect(page.locator(".banner")).toContainText("one cathode");
  await expect(page.locator(".headline")).toContainText("Passes every rule");
  await expect(page.locator("[data-figure=i_led] .value")).toHaveText(/^(39\.9|40\.\d) mA$/);
  await expect(page).toHaveURL(/chip=TPS6116\d&vin=4.75..5.25.*panel_v=19.2/);
});

test("a part is picked from a table, a search is never a part number, and the field takes any other number", async ({ app, page }) => {
  await app.open(DUAL);
  await button(page, "Choose an inductor…").click();
  const rows = page.getByRole("dialog", { name: "Choose an inductor" }).locator("tbody tr");
  await page.keyboard.type("22 uH coilcraft");
  await expect(rows).toHaveText([/LPS4018-223ML.*22 µH.*4 × 4 mm.*▲Inductance/]);
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await expect(field(page, "inductor")).toHaveValue("");
  await button(page, "Choose an inductor…").click();
  await page.keyboard.type("10uH");
  await button(page, "Size").click();
  await expect(rows.first()).toContainText("2 × 1.6 mm");
  await button(page, "744025100").click();
  await expect(field(page, "inductor")).toHaveValue("744025100");
  await field(page, "inductor").fill("10 uH");
  await expect(page.locator("#field-inductor-about")).toContainText("is a value and not a part number");
  await field(page, "inductor").fill("");
  await field(page, "inductor").pressSequentially("NR4018T6R8M");
  await expect(field(page, "l")).toHaveAttribute("placeholder", "6.8");
  await expect(page.locator("[data-rule=unchecked-ratings]")).toContainText("saturation current");
});

test("another maker's chip is typed in, and the verdict says what is not checked", async ({ app, page }) => {
  await app.open("chip=TPS61165&vin=5&leds=6s1p&vf=3.2&rset=15&inductor=LPS4018-223ML");
  await expect(page.locator("#field-chip optgroup")).toHaveCount(6);
  await field(page, "chip").selectOption("custom");
  await expect(page.locator(".headline")).toContainText("No verdict");
  await field(page, "chip_vfb").pressSequentially("300");
  await field(page, "chip_fsw").pressSequentially("1");
  await expect(page.locator("[data-figure=i_led] .value")).toHaveText("20.0 mA");
  await expect(page.locator("[data-rule=unchecked-chip]")).toContainText("are not checked");
  await expect(page.locator(".conditions")).toContainText("current limit");
  for (const [key, text] of Object.entries({ chip_name: "<b>X1", chip_vin: "2.7..5.5", chip_ilim: "1.2", chip_ovp: "30", chip_dmax: "92" })) {
    await field(page, key).fill(text);
  }
  await expect(page.locator(".headline")).toContainText("Passes if");
  await expect(page.locator(".conditions")).not.toContainText("current limit");
  await expect(page.locator("[data-part=U1]")).toContainText("<b>X1");
  await show(page, "Dimming");
  await expect(page.locator(".view")).toContainText("the frequency is not checked");
  await show(page, "Report");
  await expect(page.locator(".paper .title")).toHaveText("<b>X1 6s1p");
  await expect(page.locator(".paper canvas")).toHaveCount(2);
});

test("a change of chip says what it sets aside, and the old chip brings it back after a reload", async ({ app, page }) => {
  await app.open("chip=TPS65142&vin=9..12&leds=6s1p&vf=3.2&riset=61.9k&l=10u&isat=2&avdd=8.5");
  await field(page, "chip").selectOption("TPS61165");
  await expect(page.locator(".banner")).toContainText("Set aside for this chip: the bias supplies.");
  await expect(page.locator(".headline")).toContainText("Passes, but without what is set aside");
  await expect(page.locator(".headline .pass")).toHaveCount(0);
  await page.reload();
  await field(page, "chip").selectOption("TPS65142");
  await expect(field(page, "avdd")).toHaveValue("8.5");
  await expect(page.locator(".banner")).toHaveCount(0);
  await field(page, "chip").selectOption("TPS61165");
  await button(page, "Forget them").click();
  await expect(page.locator(".headline")).toContainText("Passes if");
});

test("the PWM map places the design, and a slow frequency warns before a duty is given", async ({ app, page }) => {
  await app.open("chip=TPS61165&vin=5&leds=3s1p&vf=3.2&rset=1.1&l=10u", "Dimming");
  await expect(page.locator(".swatches li")).toHaveText(["Dims, quiet and steady", "Too fast", "Ripples", "May enter EasyScale", "Enters EasyScale", "Shuts down"]);
  await field(page, "pwm_freq").pressSequentially("0.1");
  await expect(page.locator("[data-rule=pwm-shutdown]")).toContainText(/any duty below 75.0\s% keeps CTRL low for more than 2.5\sms/);
  await field(page, "duty").fill("50");
  await expect(page.locator(".pwm-outcome")).toContainText("shuts down");
  await page.locator("[data-rule=pwm-shutdown]").getByRole("button", { name: "Apply" }).click();
  await expect(page.locator(".pwm-outcome")).toHaveText(/^At 25\skHz and 50\s%: dims, quiet and steady.$/);
});

test("a link never shows another design's schematic first", async ({ app, page }) => {
  await page.addInitScript(() => {
    const note = (): void => {
      const text = document.querySelector(".schematic")?.textContent;
      if (text) document.documentElement.dataset.firstSchematic ??= text;
    };
    new MutationObserver(note).observe(document, { childList: true, subtree: true });
  });
  await app.open(SENSE);
  await expect(page.locator("html")).toHaveAttribute("data-first-schematic", /TPS61165/);
});
