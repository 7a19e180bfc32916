// That the reference leaves out no built-in is tested beside the engine's tables, in the core's `program/reference.rs`.
import { readHelp } from "../../www/build/help.ts";
import { expect, test } from "./support/playground.ts";
import { fromRoot } from "./support/site.ts";

const EXAMPLES = readHelp(fromRoot("docs"))
  .flatMap(({ blocks }) => blocks)
  .flatMap((block) => block.entries ?? [])
  .flatMap(({ example }) => example ?? []);

test("every example in Help runs on a click, and gives the answers that the docs print", async ({ app }) => {
  await app.open({ program: "mine." });
  await app.press("Help");
  const examples = app.page.locator(".example");
  expect(EXAMPLES.length).toBeGreaterThan(70);
  await expect(examples.getByRole("button")).toHaveText(EXAMPLES.map(({ goal }) => goal));
  await examples.getByRole("button").evaluateAll((buttons) => {
    for (const button of buttons) button.click();
  });
  const shown = () =>
    examples.evaluateAll((all) =>
      all.map((example) => ({
        goal: example.querySelector("button").textContent,
        answers: [...example.querySelectorAll("samp")].map((answer) => answer.textContent),
      })),
    );
  await expect.poll(shown).toEqual(EXAMPLES);
  expect(EXAMPLES.filter(({ answers }) => answers.length === 0)).toEqual([]);
  await app.press("Close");
  await expect(app.editor("Program")).toHaveText("mine.");
});

test("Help has the syntax on one screen and the notation of derivations, and can be searched", async ({ app }) => {
  await app.open();
  await app.press("Help");
  await expect(app.region("Syntax").locator("dl")).toBeInViewport({ ratio: 1 });
  await app.press("Derivations");
  for (const sign of ["AS", "IS", "R4", "id"]) {
    await expect(app.region("Derivations").getByRole("term").getByText(sign, { exact: true })).toBeInViewport();
  }
  await app.role("searchbox", "Find in Help").fill("MSORT");
  await expect(app.page.getByRole("dialog").getByRole("term")).toHaveText(["sort(L, S) msort(L, S)"]);
});

test("dialogs and the derivation are fetched on demand, and a failure to fetch one is said", async ({ app, site }) => {
  const fetched = () => site.sent.map(({ name }) => name).join();
  await app.open();
  await app.tune();
  expect(fetched()).not.toMatch(/Help|ImportForm|ExerciseForm|DerivationView|library/);
  await app.tab("Derivation");
  await expect(app.button("Forward")).toBeVisible();
  expect(fetched()).toContain("DerivationView");
  await app.page.route("**/Help-*.js", (route) => route.fulfill({ status: 404 }));
  await app.press("Help");
  await expect(app.message()).toContainText("could not be loaded");
  await app.page.unroute("**/Help-*.js");
  await Promise.all([app.page.waitForEvent("load"), app.press("Reload")]);
  await app.press("Help");
  await expect(app.region("Syntax")).toBeVisible();
});

for (const choice of ["Start lesson 1", "Not now"]) {
  test(`a first visit says what smalp is, and no longer after ${choice}`, async ({ app }) => {
    await app.open();
    await expect(app.role("complementary", "Welcome")).toContainText("smalp runs logic programs");
    await app.press(choice);
    await expect(app.role("heading", "Degrees of truth")).toHaveCount(choice === "Not now" ? 0 : 1);
    await app.page.goto("about:blank");
    await app.open();
    await expect(app.role("complementary", "Welcome")).toHaveCount(0);
  });
}

const CURES = [
  ["p <- q\nq.", "add the full stop", "p <- q.\nq."],
  ["q(a). p <- once(q\n(a)).", "remove the space", "q(a). p <- once(q(a))."],
  ["q. p <- q().", "remove the brackets", "q. p <- q."],
  ["p.q.", "add the space", "p. q."],
  ["Warm(a).", "write warm", "warm(a)."],
  ["% 😀\np with 0,5.", "write 0.5", "% 😀\np with 0.5."],
  ["p with .5.", "write 0.5", "p with 0.5."],
  ["p <- 1 <= 2.", "write =<", "p <- 1 =< 2."],
  ["p <- 1 ≤ 2.", "write =<", "p <- 1 =< 2."],
  ["q. p <- q and q.", "write &", "q. p <- q & q."],
  ["p <- 0.5 && 0.3.", "write &", "p <- 0.5 & 0.3."],
  ["q. p <- q & prod q.", "write &prod", "q. p <- q &prod q."],
  ["p <- 0.5 &Prod 0.3.", "write &prod", "p <- 0.5 &prod 0.3."],
  ["p <- @Aver(0.5, 0.3).", "write @aver", "p <- @aver(0.5, 0.3)."],
  ["p <- 0.5 &prodd 0.3.", "write &prod", "p <- 0.5 &prod 0.3."],
  ["q. p <prdo q with 0.5.", "write <prod", "q. p <prod q with 0.5."],
  [":- lattice(rch). p.", "write rich", ":- lattice(rich). p."],
  [":- set_flag(failure_step, false). p.", "write failure_steps", ":- set_flag(failure_steps, false). p."],
  ["warm(a). p <- wram(a).", "write warm", "warm(a). p <- warm(a)."],
  ["warm(X).", "write _X", "warm(_X)."],
  ["warm(Lyon) with 0.6.", "write lyon", "warm(lyon) with 0.6."],
];

test("a diagnostic with an obvious cure has a button that applies it", async ({ app }) => {
  await app.open({ program: "" });
  for (const [slip, cure, cured] of CURES) {
    await app.write("Program", slip);
    await app.press(`Fix: ${cure}`);
    await expect(app.editor("Program").locator(".cm-line")).toHaveText(cured.split("\n"));
    await expect(app.region("Problems")).toHaveText("No problems.");
  }
  await app.page.keyboard.press("ControlOrMeta+z");
  await expect(app.editor("Program")).toHaveText(CURES.at(-1)[0]);
});

test("a diagnostic without one has no button, and its code is shown as code", async ({ app }) => {
  await app.open({ program: "warm(a).\np <- warm(a, b).\nq <- warm(a.\n" });
  const problems = app.region("Problems");
  await expect(problems.locator("code").first()).toHaveText("warm(");
  await expect(problems).not.toContainText("`");
  await expect(app.button(/^Fix/)).toHaveCount(0);
  await app.write("Program", "warm(a).\np <- warm(a, b).");
  await expect(problems).toContainText("did you mean warm/1?");
  await expect(app.button(/^Fix/)).toHaveCount(0);
});

test("an error that no longer holds is dropped", async ({ app }) => {
  const problems = app.region("Problems");
  await app.open({ program: "p with #v.", goal: "p" });
  await app.choose("File", "Export as Prolog");
  await expect(problems).toContainText("has no value");
  await app.role("slider", "#v").fill("0.3");
  await expect(problems).toHaveText("No problems.");

  await app.press("Tune");
  await expect(problems).toContainText("no test cases");
  await app.press("Run");
  await expect(problems).toHaveText("No problems.");

  await app.open("#v1=cut");
  await expect(problems).toContainText("damaged");
  await app.append(" q.");
  await expect(problems).toHaveText("No problems.");
});
