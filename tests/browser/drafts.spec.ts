import { readFileSync } from "node:fs";
import { expect, fragmentOf, test } from "./support/playground.ts";
import { LOOP } from "./support/projects.ts";
import { fromRoot } from "./support/site.ts";

async function drafts(app) {
  await app.press("Drafts");
  return app.page.getByRole("dialog").locator(".entry strong");
}

test("edits survive a reload, also those to a link", async ({ app }) => {
  await app.open({ program: "p with #v.\n" });
  await app.append("edited.");
  await app.role("slider", "#v").fill("0.9");
  await app.page.reload();
  await expect(app.editor("Program")).toContainText("edited.");
  await expect(app.role("slider", "#v")).toHaveValue("0.9");
});

test("edits survive a crash of the tab", async ({ app, context }) => {
  const witness = await app.another();
  await app.open();
  await app.write("Program", "before(crash).");
  await witness.page.waitForFunction(() => Object.values(localStorage).join().includes("before(crash)"));
  const session = await context.newCDPSession(app.page);
  await Promise.all([app.page.waitForEvent("crash"), Promise.race([session.send("Page.crash").catch(() => {}), null])]);
  await expect((await app.another()).editor("Program")).toHaveText("before(crash).");
});

test("two tabs that edit one draft both keep their work", async ({ app }) => {
  await app.open();
  await app.write("Program", "common.");
  const second = await app.another();
  await expect(second.editor("Program")).toHaveText("common.");
  await second.write("Program", "second.");
  await app.write("Program", "first.");
  for (const [tab, text] of [
    [app, "first."],
    [second, "second."],
  ]) {
    await tab.page.reload();
    await expect(tab.editor("Program")).toHaveText(text);
  }
  await expect(await drafts(app)).toHaveText(["Hotels", "Hotels"]);
});

test("two tabs keep their work even if neither sees the other's in time", async ({ app, context }) => {
  await app.open();
  await app.write("Program", "common.");
  const second = await app.another();
  for (const page of context.pages()) {
    await page.evaluate(() => {
      const seen = { ...localStorage };
      const { setItem } = Storage.prototype;
      Storage.prototype.getItem = (key) => seen[key] ?? null;
      Storage.prototype.setItem = function (key, value) {
        seen[key] = value;
        setItem.call(this, key, value);
      };
    });
  }
  await second.write("Program", "second.");
  await app.write("Program", "first.");
  await Promise.all([app.page.reload(), second.page.reload()]);
  await expect(app.editor("Program")).toHaveText("first.");
  await expect(second.editor("Program")).toHaveText("second.");
});

for (const hasLocks of [true, false]) {
  test(`one tab goes on in one draft after a reload, ${hasLocks ? "with" : "without"} locks`, async ({ app }) => {
    if (!hasLocks) await app.page.addInitScript(() => delete Navigator.prototype.locks);
    await app.open({ program: "" });
    await app.write("Program", "before.");
    await app.page.reload();
    await expect(app.editor("Program")).toHaveText("before.");
    const locksHeld = () => app.page.evaluate(async () => (await navigator.locks?.query())?.held.length ?? 0);
    await expect.poll(locksHeld).toBe(hasLocks ? 1 : 0);
    await app.write("Program", "after.");
    await expect(await drafts(app)).toHaveText(["after."]);
  });
}

test("a link or an example leaves earlier work in the list, and Back returns to it", async ({ app }) => {
  await app.open({ program: "" });
  await app.write("Program", "mine.");
  await app.page.goto(app.url + fragmentOf({ program: "theirs." }));
  await expect(app.editor("Program")).toHaveText("theirs.");
  await app.page.goBack();
  await expect(app.editor("Program")).toHaveText("mine.");
  await app.choose("Examples", /^Hotels/);
  await app.append("more.");
  await expect(await drafts(app)).toHaveText(["Hotels", "mine."]);
  await app.press(/^mine\./);
  await expect(app.editor("Program")).toHaveText("mine.");
});

test("the program from before Apply is still there after a reload", async ({ app }) => {
  await app.open({ program: "", tests: "0.5 -> p." });
  await app.write("Program", "p with #v.");
  await app.tune();
  await app.press("Apply");
  await app.page.reload();
  await expect(await drafts(app)).toHaveText(["p with 0.5.", "p with #v."]);
});

test("a draft can be deleted, and restored", async ({ app }) => {
  await app.open({ program: "" });
  await app.write("Program", "old.");
  await app.choose("Examples", /^Hotels/);
  await app.choose("Drafts", "Delete");
  await app.choose("Restore", "Close");
  await expect(await drafts(app)).toHaveText(["old."]);
  await app.choose("Delete", "Close");
  await expect(await drafts(app)).toHaveCount(0);
});

const STORAGE = {
  full: () => {
    for (let size = 1 << 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  },
  disabled: () =>
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    }),
};

for (const [state, arrange] of Object.entries(STORAGE)) {
  test(`${state} storage is reported, and the page still works`, async ({ app }) => {
    await app.page.addInitScript(arrange);
    await app.open();
    await app.append("unsaved.");
    await expect(app.region("Problems")).toContainText(`storage is ${state}`);
    await app.tune();
    await app.choose("Examples", /^From Prolog/);
    await app.choose("Drafts", /^Hotels/);
    await expect(app.editor("Program")).toContainText("unsaved.");
  });
}

test("drafts saved by the first release open, and damaged ones do no harm", async ({ app }) => {
  const saved = JSON.parse(readFileSync(fromRoot("tests/browser/golden/storage-v1.json"), "utf8"));
  await app.page.addInitScript((saved) => {
    for (const [key, value] of Object.entries(saved)) localStorage.setItem(key, JSON.stringify(value));
    localStorage.setItem("smalp.draft.v1.cut", '{"saved":1,"docu');
  }, saved);
  await app.open();
  await expect(app.button("Dark theme")).toHaveAttribute("aria-pressed", "true");
  await app.press("Run");
  await expect(app.degrees()).toHaveText(["0.4"]);
  await expect(await drafts(app)).toHaveText(["Transport", "warm(lyon) with 0.6."]);
  await app.press(/^warm\(lyon\)/);
  await app.press("Check");
  await expect(app.region("Exercise")).toContainText("Solved.");
});

test("a crashed worker is reported and restarted", async ({ app }) => {
  await app.open({ ...LOOP, program: `${LOOP.program}\nq with 0.3.` });
  await expect(app.region("Answers")).toContainText("Running");
  await expect.poll(() => app.page.workers().length).toBe(2);
  for (const worker of app.page.workers()) {
    const fail = () => void setTimeout(() => reportError(new Error("a crash on purpose")), 100);
    await Promise.all([worker.waitForEvent("close"), worker.evaluate(fail)]);
  }
  await expect(app.region("Problems")).toContainText("was restarted");
  await app.write("Goal", "q");
  await app.press("Run");
  await expect(app.degrees()).toHaveText(["0.3"]);
  await expect(app.region("Problems")).toHaveText("No problems.");
});
