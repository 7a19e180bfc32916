import { expect, test } from "./support/playground.ts";
import { example } from "./support/projects.ts";

test("Prolog is fuzzified and tuned", async ({ app }) => {
  await app.open("#example=from-prolog");
  await app.choose("Rewrite", "Fuzzify Prolog");
  await expect(app.page.getByRole("slider").first()).toBeVisible();
  await app.tune();
  await expect(app.region("Tuning").getByRole("definition").first()).toHaveText("0");
});

test("unfolding a rule keeps the answers, and can be undone", async ({ app }) => {
  await app.open({ program: "p(X) <prod q(X) with 0.5.\nq(a) with 0.8.\nq(b) with 0.4.", goal: "p(X)" });
  await expect(app.degrees()).toHaveText(["0.4", "0.2"]);
  await app.choose("Rewrite", "Unfold p/1 on line 1");
  await expect(app.editor("Program")).toContainText("p(b)");
  await app.press("Run");
  await expect(app.region("Answers")).not.toContainText("Edited since");
  await expect(app.degrees()).toHaveText(["0.4", "0.2"]);
  await app.press("Undo");
  await expect(app.editor("Program")).not.toContainText("p(b)");
});

test("guards are offered where unfolding may change the answers", async ({ app }) => {
  await app.open({ program: "p(X) <- q(X) | 0.5.\nq(a) with 0.8.", goal: "p(b)" });
  await expect(app.degrees()).toHaveText(["0.5"]);
  await app.choose("Rewrite", "Unfold p/1 on line 1");
  await expect(app.message()).toContainText("answers may change");
  await app.press("Unfold with guards");
  await expect(app.editor("Program")).toContainText("guards(");
  await app.press("Run");
  await expect(app.region("Answers")).not.toContainText("Edited since");
  await expect(app.degrees()).toHaveText(["0.5"]);
  await app.press("Undo");
  await expect(app.editor("Program")).toContainText("p(X) <- q(X) | 0.5.");
});

test("a model is exported as Prolog under the sliders, and its tuning as SMT-LIB", async ({ app }) => {
  await app.open({ ...example("hotel"), set: { "#v": "0.7", "#&s": "prod", "#|s": "prod" } });
  const prolog = await app.download(() => app.choose("File", "Export as Prolog"));
  expect(prolog.name).toBe("hotels.pl");
  expect(prolog.text).toMatch(/facilities\(sun, ?0\.7\)/);
  const smt = await app.download(() => app.choose("File", "Export as SMT-LIB"));
  expect(smt.text).toContain("(minimize deviation)");
});

test("what cannot be exported is named", async ({ app }) => {
  await app.open({ program: "p with #open." });
  await app.choose("File", "Export as Prolog");
  await expect(app.message()).toContainText(/could not be exported.*#open/);
});
