import { batch, computed, signal } from "@preact/signals";
import type { Outlook, Progress, SymbolInfo, TuneReport } from "smalp";
import { foreground } from "../engine/engine.ts";
import { every, Lane, SLICE_MS } from "../engine/lane.ts";
import { type Inputs, plainLineEnds } from "../project/document.ts";
import { announce } from "../project/messages.ts";
import { replace } from "../project/replace.ts";
import { allTexts, changedSince, projectOf, rounding } from "../project/store.ts";
import { number } from "../ui/format.ts";
import { candidatesOf } from "./domains.ts";
import { freshOutline } from "./outline.ts";

const TUNING_TEXTS = ["program", "tests", "validation", "lattice", "similarity", "best"] as const;

/** Ranking more than the winner slows a proof down, so it is done unasked only for problems up to this size. */
export const SMALL_PROBLEM = 10_000;

/** A ranking holds a degree for each row and case. This bounds their product. */
const MOST_DEGREES = 1_000_000;

const MOST_SAMPLES = 240;

export interface Sample {
  seconds: number;
  best: number | null;
  bound: number | null;
}

export interface Tuning {
  texts: Inputs;
  symbols: SymbolInfo[];
  top: number;
  round?: number;
  progress: Progress;
  history: Sample[];
  outlook: Outlook | null;
  report?: TuneReport;
}

/** Drawing takes a core from the search, and in a first run from the compiler that speeds it up. */
const REDRAW_MS = 300;

const lane = new Lane(foreground);
let halted = false;

export const searching = lane.busy;
export const tuning = signal<Tuning | null>(null);
export const tuningIsStale = computed(() => tuning.value !== null && changedSince(tuning.value.texts, TUNING_TEXTS));

/** How many rows to rank, if the user has said. */
export const rankedRows = signal<number | undefined>(undefined);

/** What is proved, in plain words. */
export function verdict({ status, deviation, lower_bound }: Pick<Progress, "status" | "deviation" | "lower_bound">) {
  const gap = deviation === null ? null : number(Math.max(0, deviation - (lower_bound ?? 0)), 3);
  const open = gap === null ? "No substitution found yet." : `The optimum may be up to ${gap} lower.`;
  return {
    optimal: { title: "Proved optimal", detail: "No other substitution comes closer to the test cases." },
    within_gap: {
      title: "Proved close to the optimum",
      detail: `No substitution is better${gap === "0" ? "" : ` by more than ${gap}`}.`,
    },
    running: { title: "Searching", detail: open },
    stopped: { title: "Stopped before a proof", detail: open },
    infeasible: { title: "No solution", detail: "No substitution meets the preconditions." },
    error: { title: "Tuning could not run", detail: "The cause is listed under Problems." },
  }[status];
}

function withSample(history: Sample[], sample: Sample): Sample[] {
  return [...(history.length < MOST_SAMPLES ? history : history.filter((_, index) => index % 2 === 0)), sample];
}

function rowsToRank(texts: Inputs, symbols: SymbolInfo[]): number {
  if (symbols.some(({ domain }) => domain.type === "between")) return 1;
  const wanted = rankedRows.peek() ?? (candidatesOf(symbols) <= SMALL_PROBLEM ? 100 : 1);
  return Math.max(1, Math.min(wanted, Math.floor(MOST_DEGREES / texts.tests.split("->").length)));
}

export function startTuning(): Promise<void> {
  halted = false;
  return lane.begin(async (task) => {
    const texts = allTexts.peek();
    const { symbols } = await freshOutline();
    const top = rowsToRank(texts, symbols);
    const round = rounding.peek();
    const job = task.start("tune", projectOf(texts), {
      ...(top > 1 && { top }),
      round,
      best: texts.best,
      validate: texts.validation.trim() ? texts.validation : undefined,
    });
    const started = performance.now();
    const due = every(REDRAW_MS);
    let history: Sample[] = [];
    const look = every(1000);
    let progress: Progress;
    let outlook: Outlook | null = null;
    const step = job.ahead("step", SLICE_MS);
    do {
      if (halted) await job.call("stop");
      progress = await step();
      const redraw = due();
      if (redraw || history.length < 12 || progress.status !== "running") {
        const seconds = (performance.now() - started) / 1000;
        history = withSample(history, { seconds, best: progress.deviation, bound: progress.lower_bound });
      }
      if (look()) {
        const latest = await job.call("outlook");
        if (latest?.is_out_of_reach && !outlook?.is_out_of_reach) announce(latest.message);
        outlook = latest;
      }
      // A proof is shown at once, since the report takes a while where there are many cases.
      const isProved = progress.status === "optimal" || progress.status === "within_gap";
      if (isProved) outlook = null;
      if (isProved || (redraw && progress.status === "running")) {
        tuning.value = { texts, symbols, top, round, progress, history, outlook };
      }
    } while (progress.status === "running");
    const report = await job.call("report");
    outlook = report.status === "stopped" ? await job.call("outlook") : null;
    job.free();
    tuning.value = { texts, symbols, top, round, progress, history, outlook, report };
    const deviation = report.deviation === null ? "" : ` The deviation is ${number(report.deviation)}.`;
    announce(`${verdict(report).title}.${deviation}`);
  });
}

export function stopTuning(): void {
  halted = true;
}

export function clearTuning(): void {
  lane.clear();
  batch(() => {
    tuning.value = null;
    rankedRows.value = undefined;
  });
}

export function applyTuned(report: TuneReport): void {
  const filled = (["program", "similarity", "tests"] as const).flatMap((name) => {
    const text = report[name];
    return text === null ? [] : [[name, plainLineEnds(text)]];
  });
  replace(Object.fromEntries(filled), "The tuned program is in the editor.");
}
