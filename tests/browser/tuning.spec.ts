import { readFileSync } from "node:fs";
import { expect, test } from "./support/playground.ts";
import { example, unprovable } from "./support/projects.ts";
import { fromRoot } from "./support/site.ts";

const cells = (rows) =>
  rows.evaluateAll((all) => all.map((row) => [...row.cells].map((cell) => cell.textContent.split(" ")[0])));

test("with rounding on, the ranking is the paper's Table 1", async ({ app }) => {
  await app.open();
  await app.tune();
  await expect(app.rows("Ranking").first()).toContainText("Θ13");
  await app.role("checkbox", "Round to 2 decimals").check();
  await expect(app.rows("Ranking").first()).toContainText("Θ4");
  await app.role("checkbox", "In order of Θ").check();
  const printed = readFileSync(fromRoot("tests/conformance/table1.csv"), "utf8").trim().split("\n").slice(1);
  const table = printed.map((line) => {
    // The paper misprints two figures in row 25.
    const [theta, and, or, ...figures] = line.replace(/^(25,.*)0.86(.*)0.44/, "$10.85$20.43").split(",");
    return [`Θ${theta}`, `&${and}`, `|${or}`, ...figures.slice(0, 5)];
  });
  await expect.poll(() => cells(app.rows("Ranking"))).toEqual(table);
});

test("cases come worst first, and each symbol has its plot", async ({ app }) => {
  await app.open();
  await app.tune();
  expect(await cells(app.rows("Test cases"))).toEqual([
    ["popularity(sweet)", "0.77", "0.7425", "0.0275"],
    ["popularity(sun)", "0.6", "0.6165", "0.0165"],
    ["popularity(lux)", "0.85", "0.855", "0.005"],
  ]);
  await expect(app.role("img", /^Deviation against/)).toHaveCount(3);
  await expect(app.role("img", "Deviation against #v")).toContainText("0.049 at 0.3, 0.13 at 0.5, 0.211 at 0.7");
});

test("a row of the ranking sets the sliders", async ({ app }) => {
  await app.open();
  await app.tune();
  await app.press("Θ9");
  await expect(app.role("slider", "#v")).toHaveValue("0.7");
  await expect(app.role("combobox", "#&s")).toHaveValue("&luka");
  await expect(app.role("combobox", "#|s")).toHaveValue("|luka");
  await expect(app.region("Symbols")).toContainText("0.48");
});

test("Apply writes the tuned program, and each kind of undo takes it back", async ({ app }) => {
  await app.open();
  await app.tune();
  for (const undo of [
    () => app.press("Undo"),
    () => app.button("Apply").press("ControlOrMeta+z"),
    () => app.editor("Program").press("ControlOrMeta+z"),
  ]) {
    await app.press("Apply");
    await expect(app.editor("Program")).toContainText("facilities(sun)   with 0.3.");
    await expect(app.editor("Program")).toContainText("% How popular");
    await undo();
    await expect(app.editor("Program")).toContainText("facilities(sun)   with #v.");
  }
});

test("Apply is off once it would overwrite an edit", async ({ app }) => {
  await app.open();
  await app.tune();
  await app.append("extra.");
  await expect(app.button("Apply")).toBeDisabled();
});

test("a long search shows its best, bound and progress, and Stop keeps the best", async ({ app }) => {
  await app.open({ ...unprovable(), view: "tuning" });
  const region = app.region("Tuning");
  await expect(region).toContainText(/Searching The optimum may be up to [\d.]+ lower/);
  await expect(region.getByRole("term")).toContainText(["Best deviation", "Lower bound"]);
  await expect(region.getByRole("progressbar")).toBeVisible();
  await expect(app.role("img", "Best deviation and lower bound over time")).toContainText(/Best deviation: [\d.]+ at/);
  await app.press("Stop");
  await expect(region).toContainText(/Stopped before a proof The optimum may be up to [\d.]+ lower/);
  await expect(region).not.toContainText("Proved");
  await expect(app.button("Apply")).toBeEnabled();
});

test("a proof that is out of reach is called so, with what would make one possible", async ({ app }) => {
  await app.open({ ...unprovable(), view: "tuning" });
  const region = app.region("Tuning");
  const outlook = /best deviation so far, [\d.]+, has .*It is not proved optimal.*out of reach/;
  await expect(region).toContainText(outlook, { timeout: 30_000 });
  await expect(region.getByRole("listitem").filter({ hasText: /coarser domains|Pin some|gap/ })).toHaveCount(3);
  await app.press("Stop");
  await expect(region).toContainText("Stopped before a proof");
  await expect(region).toContainText(outlook);
});

test("ten thousand rows scroll, with only those in sight drawn", async ({ app }) => {
  await app.open({ program: "p <- @aver(#a &prod #b, #c &prod #d).", tests: "0.123 -> p.", view: "tuning" });
  await app.role("combobox", "Rows").selectOption("10000");
  const table = app.role("table", "Ranking");
  await expect(table).toHaveAttribute("aria-rowcount", "10001");
  await table.locator("..").press("End");
  await expect(app.rows("Ranking").last()).toHaveAttribute("aria-rowindex", "10001");
  expect(await app.rows("Ranking").count()).toBeLessThan(100);
  await table.locator("..").evaluate((box) => {
    box.scrollIntoView();
    box.scrollTop = box.scrollHeight / 2;
  });
  await expect(table.locator('[aria-rowindex="5005"]')).toBeInViewport();
});

test("what keeps tuning from a result is said", async ({ app }) => {
  await app.open({ program: "p with #v. q with 0.", tests: "0.5 -> p.\nq.", view: "tuning" });
  await expect(app.region("Tuning")).toContainText("No substitution meets the preconditions.");
  await app.write("Tests", "0.5 -> p(.");
  await app.press("Tune");
  await expect(app.region("Tuning")).toContainText("Tuning could not run");
  await expect(app.region("Problems")).toContainText("Tests 1:");
});

test("the ranking and the cases are saved as CSV, with no live formula", async ({ app }) => {
  await app.open({ ...example("hotel"), tests: "0.6 -> @very(popularity(sun)).", view: "tuning" });
  const ranking = await app.download(() => app.choose("CSV", "Save the ranking"));
  expect(ranking.text.trim().split("\r\n")).toHaveLength(28);
  const cases = await app.download(() => app.choose("CSV", "Save the cases"));
  expect(cases.text).toContain(`"training","'@very(popularity(sun))",0.6,`);
  expect(ranking.text + cases.text).not.toMatch(/(^|,)"?[=+@]/m);
});
