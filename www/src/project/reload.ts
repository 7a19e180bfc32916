// The browser hears of a change to a history entry late, so a quick reload would load the entry as it was before.
import { isRecord } from "./document.ts";

const KEY = "smalp.entry";

/** Frames share their tab's session storage, so they would take one another's entries. */
const ownsTab = window === top;

/** Notes the history entry as the page leaves it. */
export function noteEntry(): void {
  try {
    if (ownsTab) sessionStorage.setItem(KEY, JSON.stringify({ state: history.state, address: location.href }));
  } catch {
    // Without storage, the browser's own copy has to do.
  }
}

/** After a reload, puts back the entry that was noted. */
export function restoreEntry(): void {
  if (!ownsTab) return;
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  try {
    const entry: unknown = JSON.parse(sessionStorage.getItem(KEY) ?? "null");
    sessionStorage.removeItem(KEY);
    if (visit?.type === "reload" && isRecord(entry)) history.replaceState(entry.state, "", String(entry.address));
  } catch {
    // Nothing was noted.
  }
}
