import { acceptCompletion, completionKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, historyKeymap } from "@codemirror/commands";
import { searchKeymap } from "@codemirror/search";
import { type KeyBinding, keymap } from "@codemirror/view";
import { runGoal } from "../jobs/commands.ts";

/** Alt with a character is how many layouts type # @ | ~, and Windows reports AltGr as Ctrl+Alt. */
const takesAltGr = ({ key, mac }: KeyBinding) => [key, mac].some((name) => name && /Alt-(\w+-)*.$/.test(name));

/** The page as a whole listens for this one. */
const runs = ({ key }: KeyBinding) => key === "Mod-Enter";

const shared = [...completionKeymap, { key: "Tab", run: acceptCompletion }];
const editing = [...defaultKeymap, ...historyKeymap];
const usable = (bindings: KeyBinding[]) => keymap.of(bindings.filter((key) => !takesAltGr(key) && !runs(key)));

function enterRuns(): boolean {
  runGoal();
  return true;
}

export const textKeys = usable([...shared, ...editing, ...searchKeymap]);
export const goalKeys = usable([...shared, { key: "Enter", run: enterRuns }, ...editing]);
