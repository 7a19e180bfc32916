// Lets one tab at a time write to a draft. A look at local storage is not enough: other tabs' writes show there late.
import { draftKey } from "./drafts.ts";

let latest: { isHeld: boolean; release: AbortController } | undefined;

/** Whether this tab may write to the draft that it last claimed. */
export const holdsClaim = (): boolean => latest?.isHeld ?? false;

export function releaseClaim(): void {
  latest?.release.abort();
  latest = undefined;
}

/** Waits in line for a draft, in place of the last one. No other tab knows of a new draft yet. */
export async function claim(id: string, isNew: boolean): Promise<void> {
  releaseClaim();
  const own = { isHeld: isNew, release: new AbortController() };
  const { signal } = own.release;
  const released = new Promise((resolve) => signal.addEventListener("abort", resolve));
  latest = own;
  try {
    await navigator.locks.request(draftKey(id), { signal }, () => {
      own.isHeld = true;
      return released;
    });
  } catch {
    // Plain HTTP has no locks, which leaves only the look.
    own.isHeld = true;
  }
}
