// The report on the last model that this tab learned. It outlasts a reload, and goes when the tab is closed.
import { signal } from "@preact/signals";
import type { LearnReport } from "smalp";

const KEY = "smalp.learned.v1";

/** Storage has room for a few million characters, and a table's rows may be more. */
const MOST_KEPT = 1_000_000;

function recall(): LearnReport | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export const remembered = signal(recall());

export function remember(report: LearnReport): void {
  remembered.value = report;
  const fits = (report.tests?.length ?? 0) <= MOST_KEPT;
  try {
    sessionStorage.setItem(KEY, JSON.stringify(fits ? report : { ...report, symbolic: null, tests: null }));
  } catch {
    // With storage blocked or full, it lasts until the page is reloaded.
  }
}
