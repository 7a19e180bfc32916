// Runs the goal once, symbolically, and evaluates its answers under the sliders.
import { batch, computed, signal } from "@preact/signals";
import type { Answer, Degree, Diagnostic, Stop } from "smalp";
import { foreground } from "../engine/engine.ts";
import { coalesced, every, type Job, Lane, SLICE_MS } from "../engine/lane.ts";
import type { Inputs } from "../project/document.ts";
import { announce } from "../project/messages.ts";
import { allTexts, changedSince, projectOf, sliders } from "../project/store.ts";
import { count } from "../ui/format.ts";
import { freshOutline, substitution } from "./outline.ts";
import { Pins } from "./steering.ts";

/** An endless stream of answers pauses after this many, and offers more. */
const ANSWERS_AT_A_TIME = 10_000;

export const RUN_TEXTS = ["program", "goal", "lattice", "similarity", "best"] as const;

export interface Run {
  job: Job<"query">;
  texts: Inputs;
  pins: Pins;
  /** Whether it follows an edit, and so is not announced. */
  quiet: boolean;
  answers: Answer[];
  /** What the program has written. */
  output: string;
  /** Nothing while it runs, and after Stop. */
  stop: Stop | null;
  diagnostics: Diagnostic[];
}

const lane = new Lane(foreground);
let halted = false;

export const running = lane.busy;
export const run = signal<Run | null>(null);

/** The degree of each answer under the sliders; it lags behind answers that have just come in. */
export const valuation = signal<{ degrees: Degree[]; diagnostics: Diagnostic[] } | null>(null);
export const runIsStale = computed(() => run.value !== null && changedSince(run.value.texts, RUN_TEXTS));

export function describeRun({ answers, stop }: Run): string {
  const found = count(answers.length, "answer");
  switch (stop) {
    case "exhausted":
      return found;
    case "answer_limit":
      return `Paused after ${found}`;
    case "step_limit":
      return `Reached the step limit, with ${found}`;
    case "memory_limit":
      return `Reached the memory limit, with ${found}`;
    case "error":
      return answers.length > 0 ? `An error ended the run after ${found}` : "The goal could not run; see Problems";
    default:
      return `Stopped, with ${found}`;
  }
}

/** Shows a run under the sliders, or starts it again if they steer it. */
async function publish(state: Run): Promise<void> {
  const set = substitution.peek();
  const wanted = Object.keys(set).length > 0 && state.stop !== "error";
  const values = wanted ? await state.job.call("evaluate", set) : null;
  const pins = state.pins.revised(values?.steering ?? [], substitution.peek(), state.stop);
  if (pins) return void startRun({ pins, quiet: state.quiet });
  batch(() => {
    run.value = { ...state };
    valuation.value = values;
  });
}

/** The run that is being filled; `run` holds a copy from the last time that it was shown. */
let live: Run | undefined;

async function pump(state: Run): Promise<void> {
  const due = every(80);
  halted = false;
  state.stop = null;
  while (state.stop === null && !halted) {
    const { answers, output, stop, diagnostics } = await state.job.call("step", SLICE_MS);
    state.output += output;
    const shown = run.peek();
    const isBehind = shown?.job !== state.job || shown.answers !== state.answers || shown.output !== state.output;
    const news = answers.length > 0 || isBehind;
    Object.assign(state, { stop, diagnostics }, answers.length > 0 && { answers: state.answers.concat(answers) });
    // Even without news a symbol may have begun to steer, and under its slider the run may end.
    if (stop === null && (news || Object.keys(substitution.peek()).length > 0) && due()) await publish(state);
  }
  await publish(state);
  if (!state.job.alive || state.quiet) return;
  const [first] = valuation.peek()?.degrees ?? state.answers;
  announce(`${describeRun(state)}.${first ? ` The first has degree ${first.expression.slice(0, 200)}.` : ""}`);
}

export function startRun({ pins = new Pins(), quiet = false } = {}): Promise<void> {
  return lane.begin(async (task) => {
    const texts = allTexts.peek();
    if (Object.keys(sliders.peek()).length > 0) await freshOutline();
    const options = { set: pins.set, best: texts.best, answers: ANSWERS_AT_A_TIME };
    const job = task.start("query", projectOf(texts), texts.goal, options);
    live = { job, texts, pins, quiet, answers: [], output: "", stop: null, diagnostics: [] };
    await pump(live);
  });
}

export function continueRun(): Promise<void> {
  const state = live;
  if (!state?.job.alive) return startRun();
  return lane.carryOn(async () => {
    if (state.stop !== null) await state.job.call("resume");
    await pump(state);
  });
}

export function stopRun(): void {
  halted = true;
}

export function clearRun(): void {
  lane.clear();
  live = undefined;
  run.value = null;
  valuation.value = null;
}

/** Brings the answers up to date after a slider has moved. */
export const followSliders = coalesced(async () => {
  if (live?.job.alive && !changedSince(live.texts, RUN_TEXTS)) await publish(live);
  else if (allTexts.peek().goal.trim()) void startRun();
});
