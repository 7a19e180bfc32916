import { readFileSync } from "node:fs";
import AxeBuilder from "@axe-core/playwright";
import { contentsOf, expect, test } from "./support/playground.ts";
import { fromRoot } from "./support/site.ts";

const PENGUINS = readFileSync(fromRoot("examples/penguins/penguins.csv"), "utf8");
const workbook = (name) => readFileSync(fromRoot(`tests/workbooks/${name}`));

/** One of each species, with the columns in another order and letter case. */
const NEW_BIRDS = `Bird;Island;Sex;Year;Body_Mass_G;Flipper_Length_mm;Bill_Depth_mm;Bill_Length_mm
=1+1;Biscoe;male;2009;5500;222;15,5;49,5
ann;Torgersen;female;2008;3400;186;18;36,5
bo;Dream;male;2007;3800;197;19;51
`;

const dialog = (app) => app.page.getByRole("dialog");
const prediction = (app) => app.role("status", "Prediction");
const figures = async (app) => (await app.region("Score").getByRole("definition").allTextContents()).map(parseFloat);

async function learn(app) {
  await app.press("Learn rules");
  await expect(app.region("Rules")).toBeVisible({ timeout: 90_000 });
}

async function learnPenguins(app) {
  await app.drop("penguins.csv", PENGUINS);
  await learn(app);
}

/** Fills whichever of a row's columns the model asks for. */
async function typeRow(app, index) {
  const [head, ...rows] = NEW_BIRDS.split("\n").map((line) => line.split(";"));
  await expect(prediction(app)).toBeVisible();
  for (const [column, name] of head.entries()) {
    const [field, list] = ["textbox", "combobox"].map((role) => app.role(role, name.toLowerCase()));
    if (await field.count()) await field.fill(rows[index][column]);
    if (await list.count()) await list.selectOption(rows[index][column]);
  }
}

test("the penguins example tells all three species apart, and says how well", async ({ app }) => {
  await app.open();
  await app.choose("Examples", /penguins/i);
  await learn(app);
  const [score, baseline] = await figures(app);
  expect(score).toBeGreaterThanOrEqual(95);
  expect(baseline).toBeLessThan(50);
  await expect(app.region("Score")).toContainText("Always guessing Adelie");
  for (const species of ["Adelie", "Gentoo", "Chinstrap"]) await expect(app.region("Rules")).toContainText(species);

  const rows = await app.rows("Confusion table").all();
  const counts = await Promise.all(
    rows.map(async (row) => (await row.locator(".figure").allTextContents()).map(Number)),
  );
  const right = counts[0][0] + counts[1][1] + counts[2][2];
  expect((100 * right) / counts.flat().reduce((sum, rows) => sum + rows)).toBeCloseTo(score, 1);

  const bars = await app.role("img", "Sets of bill_length_mm").locator("rect title").allTextContents();
  expect(bars.reduce((sum, title) => sum + Number.parseInt(title, 10), 0)).toBe(342);
  await expect(app.region("Predict")).not.toContainText(/proved/i);
});

test("a typed row is predicted as it is typed, and can be asked as a goal", async ({ app }) => {
  await learnPenguins(await app.open());
  for (const [index, species] of ["Gentoo", "Adelie", "Chinstrap"].entries()) {
    await typeRow(app, index);
    await expect(prediction(app)).toHaveText(`species: ${species}`);
  }
  await app.editor("bill_length_mm").fill("5l");
  await expect(app.region("Predict a row")).toContainText(/Error.*5l/);
  await expect(prediction(app)).toBeHidden();
  await app.editor("bill_length_mm").fill("51");
  await app.press("Ask it as a goal");
  await expect(app.region("Answers")).toContainText("Chinstrap");
  await app.tab("Predict");
  await expect(app.editor("bill_length_mm")).toHaveValue("51");
});

test("a model's link holds no rows, and predicts a dropped table, whose file has no live formula", async ({ app }) => {
  await learnPenguins(await app.open());
  const link = await app.share();
  expect(link.length).toBeLessThan(2000);
  expect(contentsOf(link).tests).toBeUndefined();

  const other = await app.another(new URL(link).hash);
  await other.drop("new.csv", NEW_BIRDS);
  await expect(other.rows("Predictions").locator("strong")).toHaveText(["Gentoo", "Adelie", "Chinstrap"]);
  const { name, text } = await other.download(() => other.press("Save the predictions"));
  expect(name).toBe("penguins-predictions.csv");
  expect(text).toMatch(/'=1\+1.*Gentoo/);

  await other.drop("short.csv", NEW_BIRDS.replace("Bill_Length_mm", "Beak"));
  await expect(other.region("Predict a table").getByRole("alert")).toContainText(/Error.*bill_length_mm/);
  await expect(other.button("Save the predictions")).toBeHidden();
  await other.drop("hotels.csv", "hotel,rating\nsun,0.5\n");
  await expect(dialog(other)).toContainText("Import hotels.csv");
});

test("a draft keeps its score after a reload, and its predictions follow edits", async ({ app }) => {
  await learnPenguins(await app.open());
  await expect(app.region("Score")).toBeVisible();
  const score = await app.region("Score").textContent();
  await app.page.reload();
  await expect(app.region("Score")).toHaveText(score);
  await typeRow(app, 0);
  await expect(prediction(app)).toHaveText("species: Gentoo");
  await app.append("\noops(");
  await expect(app.region("Predict")).toContainText("Error");
  await app.write("Program", "p.");
  await expect(app.region("Predict")).toContainText("not a learned model");
});

test("a number is learned with a plot, and its model can be tuned again", async ({ app }) => {
  await app.open();
  await app.drop("penguins.csv", PENGUINS);
  await app.role("combobox", "Predict").selectOption("body_mass_g");
  await app.role("combobox", "Most conditions a class").selectOption("3");
  await learn(app);
  const [error, baseline] = await figures(app);
  expect(error).toBeLessThan(baseline * 0.6);
  expect(await app.role("img", "Predicted against expected").locator("circle").count()).toBeGreaterThan(50);
  await expect(prediction(app)).toHaveText(/^body_mass_g: [345]\d{3}\b/);
  await app.press("Turn the numbers into symbols");
  await app.press("Tune");
  await expect(app.region("Tuning")).toContainText(/deviation/i);
  await app.page.goBack();
  await expect(app.region("Rules")).toBeVisible();
});

async function learnSlowly(app) {
  const cell = (row, column) => (row * row * (column + 3) + row * column) % 1009;
  const line = (row) => Array.from({ length: 30 }, (_, column) => cell(row, column));
  const rows = Array.from({ length: 20_000 }, (_, row) => [...line(row), cell(row, 0) > cell(row, 1) ? "yes" : "no"]);
  await app.pick({ "wide.csv": [[...line(0).map((_, column) => `c${column}`), "answer"], ...rows].join("\n") });
  await app.press("Learn rules");
}

test("long learning shows its progress, and Stop keeps the rules so far", async ({ app }) => {
  await learnSlowly(await app.open());
  const bar = app.role("progressbar", "Share of the learning done");
  await expect.poll(() => bar.evaluate(({ value }) => value), { intervals: [20] }).toBeGreaterThan(0.02);
  await app.press("Stop with the rules so far");
  await expect(app.region("Predict")).toContainText("stopped early");
  await expect(prediction(app)).toBeVisible();
});

test("on a phone Stop is in sight, and closing the dialog abandons the work", async ({ app }) => {
  await app.page.setViewportSize({ width: 375, height: 568 });
  await app.open();
  await learnSlowly(app);
  await expect(app.button("Stop with the rules so far")).toBeInViewport();
  await app.press("Close");
  await expect(app.editor("Program")).toContainText("popularity");
  await learnPenguins(app);
  await expect(app.region("Rules")).toContainText("Chinstrap");
});

test("a table that cannot be learned says why, and the choices stay", async ({ app }) => {
  await app.open();
  await app.drop("penguins.csv", PENGUINS.replace("3750", "heavy"));
  await app.press("Learn rules");
  await expect(dialog(app)).toContainText(/Error Line 2.*heavy/);
  await app.role("checkbox", "body_mass_g").uncheck();
  await learn(app);
});

test("a few whole numbers are classes only if they recur", async ({ app }) => {
  const table = (rows, last) =>
    ["size,price", ...Array.from({ length: rows }, (_, row) => `${row},${row % last}`)].join("\n");
  await app.open();
  await app.drop("prices.csv", table(8, 8));
  await expect(app.role("combobox", "for")).toHaveValue("number");
  await app.press("Close");
  await app.drop("grades.csv", table(12, 3));
  await expect(app.role("combobox", "for")).toHaveValue("classes");
});

test("a table with nothing to learn says so", async ({ app }) => {
  await app.open();
  const tosses = Array.from(
    { length: 60 },
    (_, row) => `${row % 2 ? "left" : "right"},${row % 4 < 2 ? "heads" : "tails"}`,
  );
  await app.drop("tosses.csv", ["hand,side", ...tosses].join("\n"));
  await learn(app);
  await expect(app.region("Score")).toContainText("no better than that guess");
  await expect(app.region("Rules")).toContainText("every row gets the same prediction");
});

test("a workbook's sheet is chosen, and gives the model of the CSV file", async ({ app }) => {
  await learnPenguins(await app.open());
  const { program } = contentsOf(await app.share());
  await app.choose("File", "New");
  await app.drop("penguins.xlsx", workbook("penguins.xlsx"));
  await expect(dialog(app)).toContainText("344 rows and 8 columns");
  await app.role("combobox", "Sheet").selectOption("Notes");
  await expect(dialog(app)).toContainText("no saved result");
  await app.role("combobox", "Sheet").selectOption("Penguins");
  await expect(dialog(app)).toContainText("344 rows and 8 columns");
  await learn(app);
  expect(contentsOf(await app.share()).program).toBe(program);

  await app.drop("penguins.ods", workbook("penguins.ods"));
  await expect(app.region("Predict a table")).toContainText("penguins.ods: 344 rows");
  await app.drop("password.xlsx", workbook("password.xlsx"));
  await expect(app.region("Problems")).toContainText("protected by a password");
});

test.describe("after one visit", () => {
  test.use({ serviceWorkers: "allow" });

  async function goOffline(app, site) {
    site.close();
    await (await app.page.context().newCDPSession(app.page)).send("Network.clearBrowserCache");
  }

  test.beforeEach(async ({ app }) => {
    await app.open();
    await app.page.waitForFunction(() => navigator.serviceWorker.controller);
  });

  test("offline, importing works, and learning says that it has not been fetched", async ({ app, site }) => {
    await goOffline(app, site);
    await app.drop("hotels.ods", workbook("hotels-odfpy.ods"));
    await expect(app.region("Problems")).toContainText("need a download the first time");
    await app.drop("penguins.csv", PENGUINS);
    await app.press("Learn rules");
    await expect(dialog(app)).toContainText("need a download the first time");
    await app.press("Import");
    await expect(app.editor("Program")).toContainText("bill_length_mm");
  });

  test("offline, an export says that it has not been fetched", async ({ app, site }) => {
    await goOffline(app, site);
    await app.choose("File", "Export as Prolog");
    await expect(app.page.getByText("need a download the first time").first()).toBeVisible();
  });

  test("a second visit stores the rest, and exports then work offline", async ({ app, site }) => {
    await app.page.reload();
    const kept = async () => (await (await caches.open("smalp-later")).keys()).length;
    await expect.poll(() => app.page.evaluate(kept)).toBe(2);
    await goOffline(app, site);
    const other = await app.another();
    const smt = await other.download(() => other.choose("File", "Export as SMT-LIB"));
    expect(smt.text).toContain("(minimize deviation)");
  });

  test("once used, learning works offline, and an earlier release's copy is gone", async ({ app, site }) => {
    await app.page.evaluate(async () => (await caches.open("smalp-later")).put("assets/later/old.js", new Response()));
    await app.drop("hotels.ods", workbook("hotels-odfpy.ods"));
    await expect(app.rows("The first rows").first()).toContainText("2021-03-01");
    const kept = async () => (await (await caches.open("smalp-later")).keys()).map(({ url }) => url).sort();
    await expect.poll(() => app.page.evaluate(kept)).toEqual([/learn-.*js$/, /wasm$/].map(expect.stringMatching));
    await goOffline(app, site);
    await learnPenguins(await app.another());
  });
});

for (const colorScheme of ["light", "dark"]) {
  test(`a model passes the accessibility audit and fits a phone, in the ${colorScheme} theme`, async ({ app }) => {
    await app.page.emulateMedia({ colorScheme });
    await app.page.setViewportSize({ width: 375, height: 667 });
    await learnPenguins(await app.open());
    await app.drop("new.csv", NEW_BIRDS);
    await expect(app.rows("Predictions")).toHaveCount(3);
    expect((await new AxeBuilder({ page: app.page }).analyze()).violations).toEqual([]);
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0);
  });
}
