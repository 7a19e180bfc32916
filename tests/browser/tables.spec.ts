import { readFileSync } from "node:fs";
import { expect, test } from "./support/playground.ts";
import { fromRoot } from "./support/site.ts";

const CELLS = "Hotel\tBeds\tNoise\tRating\nsun\t0.8\t0.1\t0.8\nlux\t0.4\t0.9\t0.4\ninn\t0.6\t0.3\t0.6\n";

async function expectGoodModel(app) {
  await app.press("Import");
  await expect(app.editor("Program")).toContainText("bill_length_mm");
  await app.tune();
  const rows = app.rows("Training and held-out cases");
  await expect(rows).toHaveText([/^Training/, /^Held out/]);
  expect(Number.parseFloat(await rows.last().getByRole("cell").last().textContent())).toBeGreaterThanOrEqual(95);
}

test("the penguins go from a dropped CSV file to a proved model that gets 95% of held-out rows right", async ({
  app,
}) => {
  await app.open();
  await app.drop("penguins.csv", readFileSync(fromRoot("examples/penguins/penguins.csv")));
  await expect(app.page.getByRole("dialog")).toContainText("344 rows and 8 columns");
  await app.role("combobox", "Predict").selectOption("species");
  await app.role("combobox", "being").selectOption("Gentoo");
  for (const column of ["island", "sex", "year"]) await app.role("checkbox", column).uncheck();
  await expectGoodModel(app);
});

test("the penguins are an example, with their credit", async ({ app }) => {
  await app.open();
  await app.choose("Examples", /penguins/i);
  await expect(app.page.getByRole("dialog")).toContainText(/Horst.*Hill.*Gorman/);
  await expectGoodModel(app);
});

test("pasted cells are previewed, and only the picked columns imported", async ({ app }) => {
  await app.open();
  await app.choose("File", "Import a table…");
  await app.editor(/paste cells/).fill(CELLS);
  await expect(app.rows("The first rows")).toHaveCount(3);
  await app.role("checkbox", "Noise").uncheck();
  await app.press("Import");
  await expect(app.editor("Program")).toContainText("beds(sun)");
  await expect(app.editor("Program")).not.toContainText("noise");
  await app.tune();
  await expect(app.region("Tuning").getByRole("definition").first()).toHaveText("0");
});

test("cells pasted onto the page start an import, and a refusal names the column", async ({ app }) => {
  await app.open();
  await app.page.evaluate((text) => navigator.clipboard.writeText(text), CELLS.replace("0.9", "45"));
  await app.page.keyboard.press("ControlOrMeta+v");
  await app.role("checkbox", /^Scale/).uncheck();
  await app.press("Import");
  await expect(app.page.getByRole("dialog").getByRole("alert").last()).toContainText("Noise");
});

test("a table as Excel saves it in Europe gives the same facts", async ({ app }) => {
  await app.open();
  const saved = `\ufeffsep=;\r\n${CELLS.replaceAll("\t", ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`;
  await app.drop("hotels.csv", Buffer.from(saved, "utf16le"));
  await app.press("Import");
  await app.write("Goal", "noise(X)");
  await app.press("Run");
  await expect(app.degrees()).toHaveText(["0.1", "0.9", "0.3"]);
});
