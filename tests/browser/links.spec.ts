import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { contentsOf, expect, fragmentOf, test } from "./support/playground.ts";
import { example, times } from "./support/projects.ts";
import { fromRoot } from "./support/site.ts";

// These were made by the first release. Add to them, but never change one.
const GOLDEN = JSON.parse(readFileSync(fromRoot("tests/browser/golden/links-v1.json"), "utf8"));

for (const { holds, region, shows, fragment } of GOLDEN) {
  test(`a v1 link opens: ${holds}`, async ({ app }) => {
    await app.open(fragment);
    await expect(app.region(region)).toContainText(shows);
    await expect(app.region("Problems")).toHaveText("No problems.");
    await expect(app.editor("Title")).toHaveValue(holds.startsWith("tuning") ? "Hotels" : /^(Degrees.*)?$/);
  });
}

test("a link carries the sliders and the open view, in the documented form", async ({ app }) => {
  await app.open();
  await app.role("slider", "#v").fill("0.7");
  await app.tab("Derivation");
  const link = await app.share();
  expect(link).toMatch(/#v1=[\w-]+$/);
  const { program, tests, goal } = example("hotel");
  expect(contentsOf(link)).toMatchObject({ program, tests, goal, set: { "#v": "0.7" }, view: "derivation" });
  const other = await app.another(new URL(link).hash);
  await expect(other.role("slider", "#v")).toHaveValue("0.7");
  await expect(other.region("Derivation")).toContainText("popularity(X)");
});

test("a cut, damaged, oversized or later link says so, and leaves the work alone", async ({ app }) => {
  await app.open();
  await app.write("Program", "mine.");
  const whole = fragmentOf(example("hotel"));
  for (const [fragment, said] of [
    [whole.slice(0, -3), "cut short"],
    [fragmentOf({ program: " ".repeat(9 << 20) }), "too large"],
    [`${whole.slice(0, 90)}AAAA${whole.slice(94)}`, "damaged or"],
    [whole.replace("v1", "v2"), "later version"],
    [fragmentOf({ program: 7 }), "holds no program"],
  ]) {
    await app.open(fragment);
    await expect(app.region("Problems")).toContainText(said);
    await expect(app.editor("Program")).toHaveText("mine.");
  }
});

test("Share warns of a long link, and offers a file", async ({ app }) => {
  const program = times(100, (n) => `p(h${createHash("sha256").update(String(n)).digest("hex")}).`).join("\n");
  await app.open({ program });
  await app.share();
  await expect(app.message()).toContainText("too long for some mail and chat");
  expect(JSON.parse((await app.download(() => app.press("Save as a file"))).text).program).toBe(program);
});

test("markup in a program, a link, a table or an exercise stays text", async ({ app }) => {
  const markup = "<img src=x id=injected><b id=injected>bold</b>";
  const project = {
    title: markup,
    program: `% ${markup}\np('${markup}') with #v.\nq <- '${markup}'.`,
    goal: "p(X)",
    tests: `0.5 -> p('${markup}').`,
    lesson: markup,
    exercise: { task: `${markup} \`${markup}\``, hint: markup, tests: `0.5 -> p('${markup}').` },
  };
  async function staysText(place) {
    await expect(place).toContainText("<img src=x");
    await expect(app.page.locator("#injected")).toHaveCount(0);
  }
  await app.open(project);
  await app.press("Check");
  for (const name of ["Exercise", "Answers", "Problems"]) await staysText(app.region(name));
  await app.tune();
  await staysText(app.region("Tuning"));
  await app.tab("Derivation");
  await app.press("Whole tree");
  await staysText(app.role("tree", "Tree of states"));
  expect((await app.download(() => app.choose("Export", "SVG"))).text).toContain("&lt;img src=x");
  await app.append(" ");
  await app.press("Drafts");
  await staysText(app.page.getByRole("dialog"));
  await app.press("Close");
  await app.drop("<b id=injected>.csv", `${markup},b\n${markup},0.5\n`);
  await staysText(app.role("table", "The first rows"));
});
