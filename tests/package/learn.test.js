// Learning, prediction and workbooks, in the package as it is built.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import init, * as smalp from "../../dist/pkg/smalp.js";

await init();
const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url));
const penguins = String(read("examples/penguins/penguins.csv"));
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message).join("\n");

function learned(table, options, ms = 10) {
  const learning = smalp.learn(table, options);
  while (learning.step(ms).stage !== "done");
  return learning.report();
}

const model = learned(penguins, { target: "species" });

test("learning goes in slices, with progress, and their length changes nothing", () => {
  const learning = smalp.learn(penguins, { target: "species" });
  assert.equal(learning.report(), null);
  const steps = [learning.step(0)];
  while (steps.at(-1).stage !== "done") steps.push(learning.step(0));
  assert.ok(steps.length > 10);
  assert.ok(steps.every(({ progress }, index) => progress >= (steps[index - 1]?.progress ?? 0)));
  assert.deepEqual(learning.report(), model);
  assert.ok(model.score.value > 0.95 && model.score.baseline < 0.5);
});

test("a time limit stops it", () => {
  assert.equal(learned(penguins, { target: "species", time_limit: 0 }).stopped, true);
});

test("a table, a typed row and a goal give the same degrees", () => {
  const project = { program: model.program };
  const [head, first] = penguins.split("\n").map((line) => line.split(","));
  const [row] = smalp.predict(project, penguins).rows;
  const [typed] = smalp.predictRow(project, Object.fromEntries(head.map((name, index) => [name, first[index]]))).rows;
  assert.equal(row.prediction, "Adelie");
  assert.deepEqual(typed.degrees, row.degrees);
  const { answers } = smalp.query(project, row.goal).step(10_000);
  assert.equal(Math.max(...answers.map(({ degree }) => degree)), row.degrees.Adelie);
  assert.deepEqual(smalp.describeModel(project).target, model.target);
});

test("a workbook gives the model of its CSV file", () => {
  const xlsx = smalp.readWorkbook(read("tests/workbooks/penguins.xlsx"), "penguins");
  assert.deepEqual([xlsx.sheet, xlsx.sheets, xlsx.diagnostics], ["Penguins", ["Notes", "Penguins"], []]);
  const ods = smalp.readWorkbook(Uint8Array.from(read("tests/workbooks/penguins.ods")).buffer);
  for (const { text } of [xlsx, ods]) assert.equal(learned(text, { target: "species" }).program, model.program);
});

test("bad input is a diagnostic", () => {
  const given = new Uint8Array(8);
  structuredClone(given, { transfer: [given.buffer] });
  for (const bytes of ["text", null, given, given.buffer]) assert.match(messages(smalp.readWorkbook(bytes)), /`bytes`/);
  assert.match(messages(smalp.readWorkbook(read("tests/workbooks/password.xlsx"))), /password/);
  assert.match(messages(smalp.readWorkbook(read("tests/workbooks/old.xls"))), /\.xls/);
  assert.match(messages(smalp.readWorkbook(read("tests/workbooks/penguins.ods"), 3)), /`sheet`/);
  assert.match(messages(learned(7, { target: "a" })), /`table`/);
  assert.match(messages(learned(read("tests/workbooks/penguins.ods"), { target: "species" })), /readWorkbook/);
  assert.match(messages(learned(penguins)), /target/);
  assert.match(messages(learned(penguins, { target: "species", conditions: "many" })), /options\.conditions/);
  assert.match(messages(smalp.predict(null, penguins)), /`project`/);
  assert.match(messages(smalp.predictRow({ program: model.program }, [])), /`cells`/);
  assert.match(messages(smalp.describeModel(7)), /`project`/);
});
