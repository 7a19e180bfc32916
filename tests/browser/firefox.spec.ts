// The main path in the Firefox that is installed. Playwright drives only builds of its own, so Puppeteer does it here.
import { expect, test } from "@playwright/test";
import { launch } from "puppeteer-core";
import { contentsOf } from "./support/playground.ts";
import { onPath } from "./support/programs.ts";
import { serveSite } from "./support/site.ts";

const PATIENCE_MS = 90_000;
const TUNED = ["0.6165", "0.7425", "0.855"];
const TUNED_FACT = "facilities(sun)   with 0.3.";

const labelled = (name) => `[aria-label="${name}"]`;
const DEGREES = `${labelled("Degrees and bindings")} td:first-child`;

const press = (page, name) => page.locator(`::-p-xpath(//button[normalize-space()="${name}"])`).click();
const texts = (page, selector) => page.$$eval(selector, (all) => all.map((element) => element.textContent));
const seen = (page, selector) => expect.poll(() => texts(page, selector), { timeout: PATIENCE_MS });
const said = (page, name) =>
  expect.poll(async () => (await texts(page, labelled(name))).join(), { timeout: PATIENCE_MS });

test("in Firefox: run, tune, apply, share, reload and learn", async () => {
  test.slow();
  const site = await serveSite();
  // Puppeteer's profile turns updates, telemetry and other background traffic off.
  const browser = await launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX ?? onPath(["firefox", "firefox-esr"]),
    defaultViewport: { width: 1280, height: 720 },
    timeout: PATIENCE_MS,
  });
  const faults = [];
  async function open(url) {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => faults.push(String(error)));
    await page.goto(url);
    return page;
  }
  try {
    const page = await open(site.url);
    await press(page, "Run");
    await seen(page, DEGREES).toContain("#&s(0.9, #|s(#v, 0.55))");
    await press(page, "Tune");
    await said(page, "Tuning").toMatch(/Proved optimal.*Deviation0\.049/);
    await press(page, "Apply");
    await said(page, "Program").toContain(TUNED_FACT);
    await press(page, "Run");
    await seen(page, DEGREES).toEqual(TUNED);

    await press(page, "Share");
    await said(page, "Message").toContain("The link is copied.");
    const link = await page.evaluate(() => location.href);
    expect(contentsOf(link).program).toContain(TUNED_FACT);
    // Pasting shows what the clipboard really holds, and is also an edit for the reload to keep.
    await page.click(labelled("Goal"));
    const command = process.platform === "darwin" ? "Meta" : "Control";
    await page.keyboard.down(command);
    for (const key of ["a", "v"]) await page.keyboard.press(key);
    await page.keyboard.up(command);
    await said(page, "Goal").toBe(link);

    await page.reload();
    await said(page, "Goal").toBe(link);
    await said(page, "Program").toContain(TUNED_FACT);

    const reader = await open(link);
    await seen(reader, DEGREES).toEqual(TUNED);
    await press(reader, "Help");
    await press(reader, "once(warm(X))");
    await seen(reader, "samp").toEqual(["0.8 {X/porto}"]);

    const learner = await open(site.url);
    await press(learner, "Examples");
    await learner.locator('::-p-xpath(//button[contains(., "Palmer penguins")])').click();
    await press(learner, "Learn rules");
    await said(learner, "Rules").toContain("Chinstrap");
    await said(learner, "Prediction").toMatch(/^species: \w+/);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
    site.close();
  }
});
