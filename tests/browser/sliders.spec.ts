import { expect, test } from "./support/playground.ts";
import { times } from "./support/projects.ts";

test("sliders and choosers update the answers and the deviations, beside the symbolic answer", async ({ app }) => {
  await app.open();
  await app.press("Run");
  await expect(app.degrees().first()).toHaveText("#&s(0.9, #|s(#v, 0.55))");
  await app.role("combobox", "#&s").selectOption("&prod");
  await app.role("combobox", "#|s").selectOption("|prod");
  await app.role("slider", "#v").fill("0.3");
  await expect(app.degrees()).toHaveText(["0.6165", "0.7425", "0.855"]);
  await expect(app.rows("Degrees and bindings").first()).toContainText("#&s(0.9, #|s(#v, 0.55))");
  await expect(app.region("Symbols")).toContainText("miss the tests by 0.049.");
  await expect(app.rows("Cases as they stand").locator("td:last-child")).toHaveText(["0.0165", "0.0275", "0.005"]);

  await app.role("slider", "#v").press("ArrowRight");
  await expect(app.degrees().first()).toHaveText("0.6975");
  await app.press(/leave it open/);
  await expect(app.degrees().first()).toHaveText("&prod(0.9, |prod(#v, 0.55))");
});

test("a slider evaluates the symbolic answer, and runs nothing again", async ({ app }) => {
  await app.page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    window.queries = 0;
    Worker.prototype.postMessage = function (message) {
      if (message.name === "query") window.queries++;
      post.call(this, message);
    };
  });
  await app.open({ program: "p <- #v &prod 0.5.", goal: "p" });
  for (const [value, degree] of [
    ["0.2", "0.1"],
    ["0.8", "0.4"],
  ]) {
    await app.role("slider", "#v").fill(value);
    await expect(app.degrees()).toHaveText([degree]);
  }
  expect(await app.page.evaluate(() => window.queries)).toBe(1);
});

test("where a symbol steers control, the goal and the cases run again", async ({ app }) => {
  await app.open({ program: "q with #v.\np(X) <- (q -> X = yes ; X = no).", goal: "p(X)", tests: "1.0 -> \\+ q." });
  await app.role("slider", "#v").fill("0");
  await expect(app.region("Answers")).toContainText("{X/no}");
  await expect(app.region("Symbols")).toContainText("miss the tests by 0.");
  await app.role("slider", "#v").fill("1");
  await expect(app.region("Answers")).toContainText("{X/yes}");
  await expect(app.region("Symbols")).toContainText("miss the tests by 1.");
});

test("a goal that calculates with a symbolic degree runs under its slider", async ({ app }) => {
  await app.open({ program: "q with #v.\np(X) <- truth_degree(q, D), X is D * 4.", goal: "p(X)" });
  await app.role("slider", "#v").fill("0.2");
  await expect(app.region("Answers")).toContainText("{X/0.8}");
});

test("a slider covers an uneven list, a fine grid and an interval", async ({ app }) => {
  const domains =
    ":- domain(#a, [0.1, 0.15, 0.9]). :- domain(#b, range(0, 1, 0.001)). :- domain(#c, between(0.2, 0.4)).";
  await app.open({ program: `${domains}\np with #a. p with #b. p with #c.`, goal: "p" });
  await app.role("slider", "#a").press("End");
  await app.role("slider", "#b").fill("0.573");
  await app.role("slider", "#c").press("End");
  await expect(app.degrees()).toHaveText(["0.9", "0.573", "0.4"]);
});

test("one of hundreds of symbols can be found and moved", async ({ app }) => {
  await app.open({ program: times(300, (n) => `p(${n}) with #w${n}.`).join("\n"), goal: "p(299)" });
  await app.role("searchbox", "Find a symbol").fill("w299");
  await app.role("slider", "#w299").fill("0.9");
  await expect(app.degrees()).toHaveText(["0.9"]);
});

test("the degree is plotted against the chosen symbol", async ({ app }) => {
  await app.open({ program: "p <- #v #&s 0.5.", goal: "p", set: { "#v": "0.8", "#&s": "prod" } });
  await expect(app.role("img", "Degree against #v")).toContainText("0 at 0.0, 0.05 at 0.1");
  await app.role("combobox", /^Plot the degree/).selectOption("#&s");
  await expect(app.role("img", "Degree against #&s")).toContainText("0.3 at &luka, 0.4 at &prod, 0.5 at &godel");
});

test("answers are sorted by degree, and those at bottom folded away", async ({ app }) => {
  await app.open({ program: "p(a) with 0.2. p(b) with 0. p(c) with 0.9.", goal: "p(X)" });
  await app.role("checkbox", "Highest first").check();
  await expect(app.degrees()).toHaveText(["0.9", "0.2", /^0(\.0)?$/]);
  await app.role("checkbox", "Fold away 1 at ⊥").check();
  await expect(app.degrees()).toHaveText(["0.9", "0.2"]);
});
