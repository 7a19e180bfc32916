// Checks the open document against its exercise's own test cases, which the Tests editor cannot change.
import { signal } from "@preact/signals";
import type { ScoreReport } from "smalp";
import { background } from "../engine/engine.ts";
import { Lane } from "../engine/lane.ts";
import type { Exercise } from "../project/document.ts";
import { announce } from "../project/messages.ts";
import { solvedLessons } from "../project/preferences.ts";
import { allTexts, lessonName, projectOf } from "../project/store.ts";
import { count, NOISE, number } from "../ui/format.ts";
import { freshOutline, substitution } from "./outline.ts";
import { runCases } from "./score.ts";

export interface Marking {
  solved: boolean;
  summary: string;
  report: ScoreReport;
}

const lane = new Lane(background);

export const marking = signal<Marking | null>(null);

function shortfall({ stop, diagnostics, deviation, unmet, cases }: ScoreReport, tolerance: number): string | undefined {
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) return `There is an error: ${error.message}`;
  if (stop !== "exhausted") return "A case ran on until it reached a limit.";
  if (unmet.length > 0) return `This has to hold, and does not: ${unmet[0]}`;
  if (deviation === null) return "Some degrees are still symbolic. Give every symbol a value.";
  if (deviation <= tolerance + NOISE) return undefined;
  if (tolerance > 0) return `The deviation is ${number(deviation)}, and has to be at most ${number(tolerance)}.`;
  return `${count(cases.filter((row) => (row.deviation ?? 0) > NOISE).length, "case")} of ${cases.length} came out wrong.`;
}

export function checkExercise({ tests, tolerance }: Exercise): Promise<void> {
  return lane.begin(async (task) => {
    await freshOutline();
    const job = await runCases(task, { ...projectOf(allTexts.peek()), tests }, substitution.peek());
    const report = await job.call("evaluate", {});
    const missing = shortfall(report, tolerance);
    const summary = missing ? `Not yet. ${missing}` : "Solved. Well done.";
    marking.value = { solved: !missing, summary, report };
    if (!missing && lessonName.peek()) solvedLessons.value = [...solvedLessons.peek(), lessonName.peek()];
    announce(summary);
  });
}

export function clearMarking(): void {
  lane.clear();
  marking.value = null;
}
