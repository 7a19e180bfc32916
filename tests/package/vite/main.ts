import init, { type Project, query, type TuneReport, tune } from "smalp";

await init();
const project: Project = { program: ":- lattice(rich). p <- @not(#v).", tests: "0.3 -> p." };
const tuning = tune(project, { top: 2, time_limit: 60 });
while (tuning.step(10).status === "running");
const report: TuneReport = tuning.report();

// @ts-expect-error A goal is text, so this fails unless the package's types are in force.
query(project, 1).free();

document.body.append(Object.assign(document.createElement("output"), { value: JSON.stringify(report.substitution) }));
