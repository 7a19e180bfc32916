// What the Predict view holds beyond the document. It is kept apart, so that links and drafts hold no rows.
import { computed, signal } from "@preact/signals";
import type { LearnReport } from "smalp";
import { background, unlessAbandoned } from "../engine/engine.ts";
import type { TextFile } from "../exchange/read.ts";
import { requests } from "../jobs/commands.ts";
import { readDocument } from "../project/document.ts";
import { announce } from "../project/messages.ts";
import { openNew } from "../project/navigation.ts";
import { allTexts, edit, opening, projectOf, texts } from "../project/store.ts";
import { count } from "../ui/format.ts";
import { full } from "./engine.ts";
import { remember, remembered } from "./remembered.ts";

/** A value that belongs to the open document, and is `blank` again when another is opened. */
function ofDocument<T>(blank: T) {
  const held = signal({ value: blank, opened: -1 });
  return {
    get value(): T {
      return held.value.opened === opening.value ? held.value.value : blank;
    },
    set(value: T): void {
      held.value = { value, opened: opening.peek() };
    },
  };
}

/** What was typed into the form, by column. */
export const typed = ofDocument<Record<string, string>>({});

/** The table to predict. */
export const table = ofDocument<TextFile | undefined>(undefined);

const learnedHere = ofDocument<LearnReport | undefined>(undefined);

/** How the open model was learned. It outlasts edits, and comes back with the program after a reload or a detour. */
export const learned = computed(
  () => learnedHere.value ?? (remembered.value?.program === texts.program.value ? remembered.value : undefined),
);

export function openLearned(report: LearnReport, file: TextFile): void {
  const { program, goal } = report;
  openNew(readDocument({ program, goal, view: "predict", title: file.name.replace(/\.\w+$/, "") }));
  learnedHere.set(report);
  remember(report);
  requests.value++;
  announce(`Learned ${count(report.rules.length, "rule")}.`);
}

const comparable = (heading: string) => heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** Predicts a table, unless it has none of the columns that the open model reads. Says whether it did. */
export async function offerTable(file: TextFile): Promise<boolean> {
  const model = await unlessAbandoned(full.call("describeModel", projectOf(allTexts.peek())));
  const preview = await unlessAbandoned(background.call("previewTable", file.text));
  const headings = new Set(preview?.columns.map(({ name }) => comparable(name)));
  if (!model?.inputs.some(({ column }) => headings.has(comparable(column)))) return false;
  table.set(file);
  edit({ view: "predict" });
  requests.value++;
  return true;
}
