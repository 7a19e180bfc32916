// How long a visitor waits. Each visit is to a new tab of a new profile, in which nothing is cached or compiled yet.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, fragmentOf, Playground, test } from "./support/playground.ts";
import { example } from "./support/projects.ts";
import { serveSite } from "./support/site.ts";

const VISITS = 11;
const SLOW_LINK = { offline: false, latency: 40, downloadThroughput: 10e6 / 8, uploadThroughput: 1e6 / 8 };

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
const milliseconds = (times) => `${Math.round(median(times))} ms`;

/** Runs in the page. It keeps the times itself, since asking it again and again would slow it down. */
function keepTimes() {
  addEventListener("click", ({ timeStamp }) => Object.assign(window, { pressedAt: timeStamp }), { capture: true });
  window.provedAt = new Promise((resolve) => {
    new MutationObserver(() => {
      const text = document.querySelector('[aria-label="Tuning"]')?.textContent;
      if (text?.includes("Proved optimal")) resolve(performance.now());
    }).observe(document, { subtree: true, childList: true, characterData: true });
  });
}

async function inNewTab(browser, visit) {
  const context = await browser.newContext();
  try {
    await context.addInitScript(keepTimes);
    return await visit(await context.newPage());
  } finally {
    await context.close();
  }
}

/** From the start of a visit to the proof, for a link that tunes as it opens. */
async function followLink(page, site, project) {
  await page.goto(site.url + fragmentOf({ ...project, view: "tuning" }));
  return page.evaluate(() => window.provedAt);
}

for (const compresses of [true, false]) {
  const host = compresses ? "a host that sends gzip" : "a host that does not compress";
  test(`the first result from ${host}`, async ({ browser }) => {
    const site = await serveSite({ compresses });
    const times = [];
    for (let visit = 0; visit < VISITS; visit++) {
      site.sent.length = 0;
      const time = await inNewTab(browser, async (page) => {
        const devtools = await page.context().newCDPSession(page);
        await devtools.send("Network.enable");
        await devtools.send("Network.emulateNetworkConditions", SLOW_LINK);
        return followLink(page, site, example("hotel"));
      });
      times.push(time);
    }
    site.close();
    const bytes = site.sent.reduce((sum, { body }) => sum + (compresses ? gzipSync(body) : body).length, 0);
    const figures = `${milliseconds(times)}, and ${Math.round(bytes / 1000)} KB`;
    console.log(`| from a link to its tuning result at 10 Mbit/s, from ${host} | ${figures} |`);
  });
}

test("ratings-12 in a new tab, in turns with the native binary", async ({ browser, site }) => {
  const [program, tests] = ["fpl", "test.fpl"].map((kind) => join(process.env.SMALP_WORKLOADS, `ratings-12.${kind}`));
  const project = { program: readFileSync(program, "utf8"), tests: readFileSync(tests, "utf8") };
  const times = { native: [], pressed: [], linked: [] };
  for (let visit = 0; visit < VISITS; visit++) {
    const start = performance.now();
    const words = ["tune", program, "--tests", tests, "--json"];
    const printed = execFileSync(process.env.SMALP_BINARY, words, { maxBuffer: 64 << 20 });
    times.native.push(performance.now() - start);
    const { deviation } = JSON.parse(printed);

    await inNewTab(browser, async (page) => {
      const app = await new Playground(page, site.url).open(project);
      await expect(app.role("slider", "#w0")).toBeVisible();
      await app.press("Tune");
      times.pressed.push(await page.evaluate(async () => (await window.provedAt) - window.pressedAt));
      await expect(app.region("Tuning")).toContainText(String(deviation));
    });
    times.linked.push(await inNewTab(browser, (page) => followLink(page, site, project)));
  }
  const beside = (each) => `${milliseconds(each)}, ${(median(each) / median(times.native)).toFixed(2)}× native`;
  console.log(`| ratings-12, native | ${milliseconds(times.native)} |`);
  console.log(`| ratings-12 in a new tab, from the first press of Tune to the proof | ${beside(times.pressed)} |`);
  console.log(`| ratings-12 in a new tab, from a link to the proof, loading the page too | ${beside(times.linked)} |`);
});
