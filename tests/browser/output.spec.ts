import { expect, test } from "./support/playground.ts";

test("what a program writes is shown as text, beside its answers", async ({ app }) => {
  const program = "likes(ana, '<b>tea</b>') with 0.7.\nreport(P) :- likes(P, D), format('~w likes ~w~n', [P, D]).";
  await app.open({ program, goal: "report(ana)" });
  await expect(app.degrees()).toHaveText(["0.7"]);
  await expect(app.region("Output")).toContainText("ana likes <b>tea</b>");
});

test("a program that writes nothing has no Output", async ({ app }) => {
  await app.open({ program: "p with 0.7.", goal: "p" });
  await expect(app.degrees()).toHaveText(["0.7"]);
  await expect(app.region("Output")).toHaveCount(0);
});

test("a long output is cut, and can be saved whole", async ({ app }) => {
  await app.open({ program: "p :- forall(between(1, 2000, N), format('~d~t~99|~n', [N])).", goal: "p" });
  await expect(app.degrees()).toHaveText(["1.0"]);
  const saved = await app.download(() => app.press("Save all output"));
  expect(saved.text).toHaveLength(200_000);
});
