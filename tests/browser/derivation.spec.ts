import { expect, test } from "./support/playground.ts";
import { example, NUMBERS, times } from "./support/projects.ts";

const PAPER = { program: example("06-symbols").program, goal: "p(X)", view: "derivation" };
const present = (app) => app.role("list", "States").locator("[aria-current]");
const lit = async (app) => (await app.page.locator(".lit-rule").allTextContents()).join("");
const nodes = (app) => app.page.getByRole("treeitem");

test("the stepper goes through the paper's Examples 2 and 3, and back", async ({ app }) => {
  await app.open(PAPER);
  const states = [
    [/^⟨p\(X\); id⟩$/, /^p\(X\)$/, "goal", ""],
    [
      /^⟨#&s1\(0.9, #&s2\(q\((\w+)\), @aver\(r\(\1\), s\(\1\)\)\)\); /,
      /^q\(\w+\)$/,
      "admissible step, rule 1",
      "p(X) #<s1",
    ],
    ["⟨#&s1(0.9, #&s2(#v, @aver(r(a), s(a)))); {X/a}⟩", "r(a)", "admissible step, rule 2", "q(a) with #v"],
    ["⟨#&s1(0.9, #&s2(#v, @aver(0.7, s(a)))); {X/a}⟩", "s(a)", "admissible step, rule 3", "r(_) with 0.7"],
    ["⟨#&s1(0.9, #&s2(#v, @aver(0.7, 0.5))); {X/a}⟩", "@aver(0.7, 0.5)", "admissible step, rule 4", "s(_) with 0.5"],
    ["⟨#&s1(0.9, #&s2(#v, 0.6)); {X/a}⟩", undefined, "interpretive step", ""],
  ];
  async function see([state, underlined, kind, rule]) {
    await expect(present(app).locator(".state")).toHaveText(state);
    await expect(present(app).locator("u")).toHaveText(underlined ? [underlined] : []);
    await expect(present(app).locator(".kind")).toHaveText(kind);
    await expect.poll(async () => (await lit(app)).slice(0, rule.length || undefined)).toBe(rule);
  }
  for (const [index, state] of states.entries()) {
    if (index > 0) await app.press("Forward");
    await see(state);
  }
  await expect(app.button("Forward")).toBeDisabled();
  await app.press("Back");
  await see(states[4]);
});

test("admissible, failure and interpretive steps are told apart", async ({ app }) => {
  await app.open({ program: "p(a) with 0.8.", goal: "@aver(p(a), p(b))", view: "derivation" });
  await app.role("slider", "Step").press("End");
  const kinds = app.role("list", "States").locator(".kind");
  await expect(kinds).toHaveText(["goal", "admissible step, rule 1", "failure step", "interpretive step"]);
  expect(new Set(await kinds.evaluateAll((all) => all.map((kind) => getComputedStyle(kind).color))).size).toBe(4);
});

test("an endless derivation pauses, and goes on when asked", async ({ app }) => {
  await app.open({ program: "loop <- loop.", goal: "loop", view: "derivation" });
  await app.role("slider", "Step").press("End");
  const length = Number(await app.role("slider", "Step").inputValue());
  await app.press("Continue");
  await expect.poll(async () => Number(await app.role("slider", "Step").getAttribute("max"))).toBeGreaterThan(length);
});

test("an infinite tree opens lazily, by keyboard and by pointer", async ({ app }) => {
  await app.open({ ...NUMBERS, view: "tree" });
  await expect(nodes(app).first()).toHaveAccessibleName("goal: nat(N); id");
  const before = await nodes(app).count();
  const tree = app.role("tree", "Tree of states");
  const chosen = app.page.getByRole("treeitem", { selected: true });
  await tree.press("End");
  await expect(chosen).toHaveAttribute("aria-expanded", "false");
  await expect.poll(() => lit(app)).toContain("nat(s(X))");
  await tree.press("ArrowRight");
  await expect(nodes(app)).toHaveCount(before + 2);
  await tree.press("ArrowRight");
  await expect(chosen).toHaveAccessibleName(/^admissible step, rule 1/);
  await expect(chosen).toBeInViewport();
  await tree.press("Home");
  await tree.press("ArrowLeft");
  await expect(nodes(app)).toHaveCount(1);
  await nodes(app).click();
  await expect(nodes(app)).toHaveCount(before + 2);
});

test("a wide node shows its children a few at a time", async ({ app }) => {
  await app.open({ program: times(40, (n) => `p(${n}).`).join(" "), goal: "p(X)", view: "tree" });
  await expect(nodes(app)).toHaveCount(13);
  await nodes(app).first().click();
  await expect(nodes(app)).toHaveCount(25);
});

test("the tree pans and zooms", async ({ app }) => {
  await app.open({ ...PAPER, view: "tree" });
  const place = () => nodes(app).first().boundingBox();
  const start = await place();
  const canvas = await app.role("tree", "Tree of states").boundingBox();
  await app.page.mouse.move(canvas.x + 10, canvas.y + 10);
  await app.page.mouse.down();
  await app.page.mouse.move(canvas.x + 60, canvas.y + 40);
  await app.page.mouse.up();
  expect((await place()).x - start.x).toBeCloseTo(50, 0);
  await app.page.mouse.wheel(0, -200);
  await expect.poll(async () => (await place()).width).toBeGreaterThan(start.width * 1.1);
  await app.role("tree", "Tree of states").press("0");
  await expect(nodes(app).last()).toBeInViewport();
});

test("two fingers zoom the tree", async ({ app, context }) => {
  await app.open({ ...PAPER, view: "tree" });
  const { x, y, width } = await nodes(app).first().boundingBox();
  const session = await context.newCDPSession(app.page);
  for (const [type, apart] of [
    ["touchStart", 50],
    ["touchMove", 75],
    ["touchMove", 100],
  ]) {
    await session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: [
        { id: 0, x, y },
        { id: 1, x: x + apart, y },
      ],
    });
  }
  await expect.poll(async () => (await nodes(app).first().boundingBox()).width / width).toBeCloseTo(2, 1);
});

for (const view of ["derivation", "tree"]) {
  test(`a ${view} is exported as SVG, DOT and LaTeX`, async ({ app }) => {
    await app.open({ ...PAPER, view });
    const svg = await app.download(() => app.choose("Export", "SVG"));
    const drawn = await app.page.evaluate(async (text) => {
      const image = new Image();
      image.src = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
      await image.decode();
      const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
      return [...parsed.querySelectorAll(".face")].map((face) => face.textContent);
    }, svg.text);
    expect(drawn).toHaveLength(6);
    expect(drawn.at(-1)).toBe("#&s1(0.9, #&s2(#v, 0.6)){X/a}");
    const dot = await app.download(() => app.choose("Export", "DOT"));
    expect(dot.text).toContain("digraph");
    expect(dot.text.match(/ -> /g)).toHaveLength(5);
    const latex = await app.download(() => app.choose("Export", "LaTeX"));
    expect(latex.name).toMatch(/\.tex$/);
    expect(latex.text).toContain("\\underline");
  });
}
