import type { Stop } from "smalp";
import type { Substitution } from "../project/document.ts";

/**
 * A symbolic answer holds for every value of a symbol, unless that symbol steered control. Such symbols are pinned
 * before running, so a change to one of them needs a new run.
 */
export class Pins {
  readonly set: Substitution;

  constructor(
    readonly steering: ReadonlySet<string> = new Set(),
    sliders: Substitution = {},
  ) {
    this.set = Object.fromEntries(Object.entries(sliders).filter(([name]) => steering.has(name)));
  }

  /** The pins for a new run, if the run under these cannot answer for the sliders. */
  revised(steered: string[], sliders: Substitution, stop?: Stop | null): Pins | undefined {
    // Any symbol may be what caused an error, by standing where a number was needed.
    const suspects = stop === "error" ? Object.keys(sliders) : steered;
    const next = new Pins(new Set([...this.steering, ...suspects]), sliders);
    return JSON.stringify(next.set) === JSON.stringify(this.set) ? undefined : next;
  }
}
