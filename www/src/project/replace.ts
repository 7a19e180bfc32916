import { branchOff } from "./autosave.ts";
import { type Document, TEXTS } from "./document.ts";
import { type Toast, tell, toast } from "./messages.ts";
import { current, edit } from "./store.ts";

/**
 * Rewrites parts of the document, and offers to take that back until the texts are next edited. Each of the
 * `alternatives` takes it back first.
 */
export function replace(change: Partial<Document>, text: string, alternatives: Toast["actions"] = []): void {
  const before = current.peek();
  const undo = () => edit(Object.fromEntries(Object.keys(change).map((key) => [key, before[key as keyof Document]])));
  // Undo ends with the tab, so what is rewritten also stays among the drafts.
  branchOff();
  edit(change);
  const after = current.peek();
  const instead = alternatives.map(({ label, act }) => ({
    label,
    act: () => {
      undo();
      act();
    },
  }));
  const message = { text, actions: [...instead, { label: "Undo", act: undo }] };
  tell(message);
  const unsubscribe = current.subscribe((now) => {
    if (TEXTS.every((name) => now[name] === after[name])) return;
    if (toast.peek() === message) toast.value = null;
    unsubscribe();
  });
}
