import { storedForm, TEXT_LABELS, type TextName } from "../project/document.ts";
import { current, filled } from "../project/store.ts";
import { download } from "../ui/download.ts";

const ENDINGS: [TextName, string][] = [
  ["program", ".fpl"],
  ["tests", ".test.fpl"],
  ["validation", ".holdout.test.fpl"],
  ["lattice", ".lat.pl"],
  ["similarity", ".sim.pl"],
];

export function saveProject(): void {
  download(".smalp.json", `${JSON.stringify(storedForm(current.peek()), null, 2)}\n`, "application/json");
}

/** An action for each text that has something in it, which saves the file that the command line reads. */
export const textSavers = () =>
  ENDINGS.filter(([name]) => filled[name].peek()).map(([name, ending]) => ({
    label: `Save ${TEXT_LABELS[name].toLowerCase()} (${ending})`,
    act: () => download(ending, current.peek()[name]),
  }));
