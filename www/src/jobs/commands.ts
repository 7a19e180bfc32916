// Run, Tune and Stop, and what keeps every job in step with the document.
import { computed, signal, untracked } from "@preact/signals";
import { foreground } from "../engine/engine.ts";
import type { View } from "../project/document.ts";
import { notify, toast } from "../project/messages.ts";
import { allTexts, edit, filled, opening, sliders, view } from "../project/store.ts";
import { clearRun, followSliders, running, startRun, stopRun } from "./answers.ts";
import { clearDerivation } from "./derivation.ts";
import { clearMarking } from "./exercise.ts";
import { startChecking, symbols } from "./outline.ts";
import { startScoring } from "./score.ts";
import { clearTree } from "./tree.ts";
import { clearTuning, searching, startTuning, stopTuning } from "./tuning.ts";

export const busy = computed(() => running.value || searching.value);

export const tunable = computed(() => filled.tests.value && symbols.value.length > 0);

/** Counts the times that the user asked for a result, which then has to be brought into view. */
export const requests = signal(0);

function ask(wanted: View): void {
  notify("engine", undefined);
  if (view.peek() !== wanted) edit({ view: wanted });
  requests.value++;
}

export function runGoal(): void {
  stopTuning();
  ask("answers");
  startRun();
}

export function tuneProgram(): void {
  stopRun();
  ask("tuning");
  startTuning();
}

export function stopWork(): void {
  stopRun();
  stopTuning();
  if (busy.peek()) foreground.hurry();
}

/** Shows what the sender of a link saw. A derivation follows the document by itself. */
export function resumeView(): void {
  if (view.peek() === "tuning" && filled.tests.peek()) startTuning();
  else if (filled.goal.peek()) startRun();
}

export function startJobs(): void {
  opening.subscribe(() => {
    for (const clear of [clearRun, clearTuning, clearDerivation, clearTree]) clear();
    toast.value = null;
  });
  startChecking();
  startScoring();
  allTexts.subscribe(clearMarking);
  let opened: number | undefined;
  computed(() => [opening.value, sliders.value] as const).subscribe(([now]) => {
    clearMarking();
    if (now === opened) untracked(followSliders);
    opened = now;
  });
}
