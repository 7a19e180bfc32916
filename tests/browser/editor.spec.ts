import { expect, test } from "./support/playground.ts";
import { example } from "./support/projects.ts";

test("symbolic parts are set apart, but not in comments or quotes", async ({ app }) => {
  await app.open({ program: "p #<s q #|t #@u(#v, 0.5). % #no\nq <- X = '#no'." });
  const marks = app.editor("Program").locator(".symbol");
  await expect(marks).toHaveText(["#<s", "#|t", "#@u", "#v"]);
  await expect(marks.first()).not.toHaveCSS("background-color", "rgba(0, 0, 0, 0)");
});

test("problems are underlined and listed as they are typed, and lead to their place", async ({ app }) => {
  await app.open({ program: "% 😀😀\nq with 0.5.\n" });
  await app.append("p <- q &prodd q.");
  await expect(app.region("Problems")).toContainText("prodd");
  await expect(app.editor("Program").locator(".cm-lintRange-error").first()).toContainText("&prodd");
  await app.editor("Goal").click();
  await app.press(/^Program 3:/);
  await expect(app.editor("Program")).toBeFocused();
  await app.write("Program", "q with 0.5.");
  await expect(app.region("Problems")).toHaveText("No problems.");
  await expect(app.page.locator(".cm-lintRange")).toHaveCount(0);
});

test("a problem in a text that is out of sight brings that text up", async ({ app }) => {
  await app.open({ program: "p.", tests: "0.5 -> p.", similarity: "a ~ b = ." });
  await app
    .button(/^Similarity 1:/)
    .first()
    .click();
  await expect(app.editor("Similarity")).toBeFocused();
});

test("predicates, connectives, implications and symbols are completed", async ({ app }) => {
  await app.open();
  await expect(app.role("slider", "#v")).toBeVisible();
  for (const [typed, completed] of [
    ["facil", "facilities"],
    ["&lu", "&luka"],
    ["@av", "@aver"],
    ["<go", "<godel"],
    ["#|", "#|s"],
  ]) {
    await app.write("Goal", "q ");
    await app.page.keyboard.type(typed);
    await app.page
      .locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)")
      .getByRole("option")
      .filter({ hasText: completed })
      .click();
    await expect(app.editor("Goal")).toHaveText(`q ${completed}`);
  }
});

test("a connective shows its formula on hover", async ({ app }) => {
  await app.open({ program: "p <- 0.5 &luka 0.7.", goal: "p" });
  await expect(app.degrees()).toHaveText(["0.2"]);
  await expect(async () => {
    await app.page.mouse.move(0, 0);
    await app.editor("Program").getByText("&luka").hover();
    await expect(app.page.locator(".explanation")).toHaveText(/^&luka\(x, y\) = max\(.*x \+ y/, { timeout: 2000 });
  }).toPass();
});

test("Ctrl+Enter runs, with Shift it tunes, and Enter in the goal runs", async ({ app }) => {
  await app.open();
  await app.editor("Program").press("Control+Enter");
  await expect(app.degrees()).toHaveCount(3);
  await app.editor("Program").press("Control+Shift+Enter");
  await expect(app.region("Tuning")).toContainText("0.049");
  await app.write("Goal", "rates(lux)");
  await app.page.keyboard.press("Enter");
  await expect(app.degrees()).toHaveText(["0.2"]);
  expect((await app.download(() => app.choose("File", /^Save program/))).text).toBe(example("hotel").program);
});

test("no shortcut takes a key from AltGr or Option, and autocorrect is off", async ({ app }) => {
  await app.open();
  for (const name of ["Program", "Goal"]) {
    await app.editor(name).click();
    const taken = await app.editor(name).evaluate((editor) =>
      [..."#@|~\\[]{}<>`gliAq2347"].filter((key) =>
        [true, false].some((ctrlKey) => {
          const init = {
            key,
            keyCode: key.toUpperCase().charCodeAt(0),
            ctrlKey,
            altKey: true,
            bubbles: true,
            cancelable: true,
          };
          return !editor.dispatchEvent(new KeyboardEvent("keydown", init));
        }),
      ),
    );
    expect(taken).toEqual([]);
    await expect(app.editor(name)).toHaveAttribute("autocorrect", "off");
    await expect(app.editor(name)).toHaveAttribute("autocapitalize", "off");
    await expect(app.editor(name)).toHaveAttribute("spellcheck", "false");
  }
});

test("the Lattice and Similarity editors take part in a run", async ({ app }) => {
  await app.open({ program: "near(tram) with good." });
  await app.write("Lattice", example("10-lattice").lattice);
  await app.write("Similarity", "tram ~ bus = fair.");
  await app.write("Goal", "near(bus)");
  await app.press("Run");
  await expect(app.degrees()).toHaveText(["fair"]);
});

test("a shipped lattice can be the start of one's own", async ({ app }) => {
  await app.open({ program: "p <- 0.5 &einstein 0.5.", goal: "p" });
  await expect(app.region("Problems")).toContainText("einstein");
  await app.tab("Lattice");
  await app.choose("Presets", "rich");
  await app.press("Run");
  await expect(app.degrees()).toHaveText(["0.2"]);
});
