import { runGoal, tuneProgram } from "../jobs/commands.ts";
import { toast } from "../project/messages.ts";

function actionFor({ key, shiftKey, target }: KeyboardEvent): (() => void) | undefined {
  if (document.querySelector("dialog")) return undefined;
  if (key === "Enter") return shiftKey ? tuneProgram : runGoal;
  // An editor has its own undo. Elsewhere, such as on the Apply button, the key takes up the offer to undo.
  const typing = (target as Element).closest(".cm-editor, input:not([type])");
  return key === "z" && !typing ? toast.peek()?.actions?.find(({ label }) => label === "Undo")?.act : undefined;
}

export function startShortcuts(): void {
  const listener = (event: KeyboardEvent) => {
    const act = (event.ctrlKey || event.metaKey) && !event.altKey && actionFor(event);
    if (!act) return;
    event.preventDefault();
    act();
  };
  addEventListener("keydown", listener, { capture: true });
}
