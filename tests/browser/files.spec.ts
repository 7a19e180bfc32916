import { expect, test } from "./support/playground.ts";
import { example } from "./support/projects.ts";

const PROGRAM = "café(zoë) with 0.5.\r\n";

test("a program gives the same answer in any encoding, dropped or picked", async ({ app }) => {
  await app.open();
  const saved = {
    "marked.fpl": `\ufeff${PROGRAM}`,
    "little.fpl": Buffer.from(`\ufeff${PROGRAM}`, "utf16le"),
    "big.pl": Buffer.from(PROGRAM, "utf16le").swap16(),
    "windows.txt": Buffer.from(PROGRAM, "latin1"),
  };
  for (const [name, data] of Object.entries(saved)) {
    await (name.endsWith(".fpl") ? app.drop(name, data) : app.pick({ [name]: data }));
    await expect(app.message()).toContainText(`Opened ${name}`);
    await app.write("Goal", "café(X)");
    await app.press("Run");
    await expect(app.rows("Degrees and bindings")).toHaveText(["0.5{X/zoë}"]);
  }
  await expect(app.region("Problems")).toContainText("read as Windows-1252");
});

test("files go to their editors by name, and are saved as they came", async ({ app }) => {
  await app.open();
  const files = {
    "marks.fpl": "p with fair.\n",
    "marks.test.fpl": "fair -> p.\n",
    "marks.holdout.test.fpl": "good -> p.\n",
    "marks.lat.pl": example("10-lattice").lattice,
    "marks.sim.pl": "a ~ b = good.\n",
  };
  await app.pick(files);
  await expect(app.editor("Program")).toHaveText("p with fair.");
  for (const [name, text] of Object.entries(files)) {
    const item = new RegExp(`^Save .* \\(${name.slice("marks".length)}\\)`);
    expect(await app.download(() => app.choose("File", item))).toEqual({ name, text });
  }
});

test("a saved project opens again, sliders and all", async ({ app }) => {
  await app.open({ program: "p with #v.", goal: "p", set: { "#v": "0.4" } });
  const { name, text } = await app.download(() => app.choose("File", "Save project"));
  await app.choose("File", "New");
  await expect(app.role("slider", "#v")).toBeHidden();
  await app.drop(name, text);
  await expect(app.role("slider", "#v")).toHaveValue("0.4");
});

test("a file that is not text is refused with its cause, and the work stays", async ({ app }) => {
  await app.open();
  for (const [name, data, cause] of [
    ["ratings.xlsx", [0x50, 0x4b, 3, 4, 0], "damaged or cut short"],
    ["ratings.docx", [0x50, 0x4b, 3, 4, 0], "Save it as CSV"],
    ["cut.smalp.json", '{"program": "p', "cut short"],
  ]) {
    await app.drop(name, data);
    await expect(app.region("Problems")).toContainText(cause);
    await expect(app.editor("Program")).toContainText("popularity");
  }
});
