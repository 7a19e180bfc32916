import { copyFileSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import AxeBuilder from "@axe-core/playwright";
import { expect, Playground, test } from "./support/playground.ts";
import { example } from "./support/projects.ts";
import { fromRoot } from "./support/site.ts";

const overflow = (app) => app.page.evaluate(() => document.documentElement.scrollWidth - innerWidth);

test.describe("after one visit", () => {
  test.use({ serviceWorkers: "allow" });
  test.beforeEach(async ({ app }) => {
    await app.open();
    await app.page.waitForFunction(() => navigator.serviceWorker.controller);
  });

  test("it works offline", async ({ app, context, site }) => {
    site.close();
    await (await context.newCDPSession(app.page)).send("Network.clearBrowserCache");
    await (await app.another()).tune();
    await (await app.another("?embed#example=08-tuning")).tune();
    const page = await app.another();
    await page.tab("Derivation");
    await page.choose("Forward", "Help");
    await page.press("once(warm(X))");
    await expect(page.page.getByRole("dialog")).toContainText("0.8 {X/porto}");
  });

  test("a new release replaces the cached one, and the work stays", async ({ app, site }) => {
    await app.append("mine.");
    const built = (name) => readFileSync(fromRoot(`dist/site/${name}`), "utf8");
    site.replaced.set("index.html", built("index.html").replace("<body>", '<body data-release="next">'));
    site.replaced.set("sw.js", built("sw.js").replace(/("index\.html",revision:")/, "$1next"));
    await app.page.reload();
    await app.press("Reload");
    await expect(app.page.locator("body")).toHaveAttribute("data-release", "next");
    await expect(app.editor("Program")).toContainText("mine.");
  });
});

test("the single file opens from disk, and needs no other", async ({ page }, info) => {
  copyFileSync(fromRoot("dist/smalp.html"), info.outputPath("smalp.html"));
  const url = pathToFileURL(info.outputPath("smalp.html")).href;
  const asked = [];
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || asked.push(request.url()));
  const app = await new Playground(page, url).open();
  await app.tune();
  await expect(app.region("Tuning")).toContainText("0.049");
  await app.choose("Lessons", /^2\./);
  await expect(app.role("heading", "Three logics")).toBeVisible();
  await app.choose("Help", "once(warm(X))");
  await expect(page.getByRole("dialog")).toContainText("0.8 {X/porto}");
  await app.choose("Close", "File");
  await app.press("Embed in a page…");
  await expect(page.getByRole("dialog")).toContainText("names a file on this computer");
  await app.choose("Close", "Examples");
  await app.choose(/penguins/i, "Learn rules");
  await expect(app.region("Rules")).toContainText("Chinstrap", { timeout: 90_000 });
  expect(asked).toEqual([url]);
});

test("the theme follows the system until one is chosen; it and large type are remembered", async ({ app }) => {
  const body = app.page.locator("body");
  const size = () => app.editor("Program").evaluate((editor) => Number.parseFloat(getComputedStyle(editor).fontSize));
  await app.page.emulateMedia({ colorScheme: "dark" });
  await app.open();
  await expect(body).not.toHaveCSS("background-color", "rgb(255, 255, 255)");
  const usual = await size();
  await app.choose("Dark theme", "Large type");
  await app.page.reload();
  await expect(body).toHaveCSS("background-color", "rgb(255, 255, 255)");
  expect(await size()).toBeGreaterThan(usual * 1.3);
  expect(await overflow(app)).toBe(0);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true });

  for (const start of ["", "#example=08-tuning"]) {
    test(`the controls are in sight, and nothing sticks out ${start}`, async ({ app }) => {
      await app.open(start);
      for (const control of [app.editor("Program"), app.editor("Goal"), app.button("Run"), app.button("Tune")]) {
        await expect(control).toBeInViewport();
      }
      await app.button("Tune").tap();
      await expect(app.region("Tuning").getByText("Proved optimal")).toBeInViewport();
      await expect(app.button("Stop")).toBeInViewport();
      for (const act of [
        () => app.press("Run"),
        () => app.tab("Derivation"),
        () => app.press("Whole tree"),
        () => app.press("File"),
      ]) {
        expect(await overflow(app)).toBe(0);
        await act();
      }
      await expect(app.button("Import a table…")).toBeInViewport({ ratio: 1 });
    });
  }
});

test("the keyboard alone tunes, applies and opens a lesson, and results are announced", async ({ app }) => {
  const { keyboard } = app.page;
  async function reach(target, key = "Tab") {
    for (let presses = 0; presses < 60; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await keyboard.press(key);
    }
    throw new Error(`${key} never reaches ${target}`);
  }
  await app.open();
  await reach(app.button("Tune"));
  await keyboard.press("Enter");
  await expect(app.page.getByRole("status")).toHaveText("Proved optimal. The deviation is 0.049.");
  await reach(app.button("Apply"));
  await keyboard.press("Space");
  await reach(app.button("Run"), "Shift+Tab");
  await keyboard.press("Enter");
  await expect(app.page.getByRole("status")).toHaveText("3 answers. The first has degree 0.6165.");
  await reach(app.role("tab", "Answers"));
  await keyboard.press("ArrowLeft");
  await expect(app.region("Derivation")).toBeVisible();
  await reach(app.button("Lessons"), "Shift+Tab");
  await keyboard.press("Enter");
  await expect(app.page.getByRole("dialog")).toBeVisible();
  await keyboard.press("Escape");
  await expect(app.button("Lessons")).toBeFocused();
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no WCAG 2 A or AA violation in the ${colorScheme} theme`, async ({ app }) => {
    async function audit(awaited) {
      await expect(awaited).toBeVisible();
      const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
      const { violations } = await new AxeBuilder({ page: app.page }).withTags(tags).setLegacyMode().analyze();
      expect
        .soft(violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)))
        .toEqual([]);
    }
    test.slow();
    await app.page.emulateMedia({ colorScheme });
    await app.page.setViewportSize({ width: 1400, height: 1300 });
    await app.open();
    await audit(app.button("Start lesson 1"));
    await app.open(example("15-controller"));
    await audit(app.role("img", "Combined set of S").locator(".crisp"));
    const { program, tests, goal } = example("hotel");
    await app.open({
      ...example("02-logics"),
      program: `${program}odd(X) <- missing.`,
      tests,
      goal,
      set: { "#v": "0.3" },
    });
    await app.press("Check");
    await audit(app.role("img", "Degree against #v"));
    await app.tune();
    await app.choose("Θ4", "Share");
    await audit(app.message());
    await app.tab("Model");
    await audit(app.role("table", "Iterations"));
    await app.tab("Derivation");
    await app.choose("Forward", "File");
    await audit(app.button("New"));
    await app.choose("File", "Whole tree");
    await audit(app.role("tree", "Tree of states"));
    await app.choose("Examples", /penguins/i);
    await audit(app.button("Import"));
    await app.choose("Close", "Help");
    await app.role("searchbox", "Find in Help").fill("findall");
    await app.press("findall(X, warm(X), L)");
    await audit(app.page.locator("samp"));
    await app.choose("Close", "File");
    await app.press("Set an exercise…");
    await app.editor(/^Cases to check/).fill("0.5 -> (");
    await app.press("Copy the link");
    await audit(app.button("Copy it anyway"));
    await app.choose("Close", "Hide");
    await app.write("Program", "warm(Lyon) with 0.6.");
    await audit(app.button("Fix: write _Lyon"));
    await app.press("Show");
    await app.page.setViewportSize({ width: 375, height: 667 });
    await audit(app.button("Read on"));
  });
}
