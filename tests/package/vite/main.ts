import init, {
  type LearnReport,
  learn,
  type Project,
  predict,
  query,
  readWorkbook,
  type TuneReport,
  tune,
} from "smalp";

await init();
const project: Project = { program: ":- lattice(rich). p <- @not(#v).", tests: "0.3 -> p." };
const tuning = tune(project, { top: 2, time_limit: 60 });
while (tuning.step(10).status === "running");
const report: TuneReport = tuning.report();

// @ts-expect-error A goal is text, so this fails unless the package's types are in force.
query(project, 1).free();

// Never called: it is here for its types.
export function predictions(workbook: ArrayBuffer): (string | number)[] {
  const table = readWorkbook(workbook).text ?? "";
  const learning = learn(table, { target: "species", conditions: 4, time_limit: 60 });
  while (learning.step(10).stage !== "done");
  const model: LearnReport | null = learning.report();
  return predict({ program: model?.program ?? "" }, table).rows.map((row) => row.prediction);
}

document.body.append(Object.assign(document.createElement("output"), { value: JSON.stringify(report.substitution) }));
