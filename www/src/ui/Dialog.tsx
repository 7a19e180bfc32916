import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "./Button.tsx";

export const dialog = signal<VNode | null>(null);

let shown = 0;

export function showDialog(title: string, content: ComponentChildren): void {
  dialog.value = (
    <Dialog key={++shown} title={title}>
      {content}
    </Dialog>
  );
}

/** Closing the element, rather than removing it, hands the focus back to where it was. */
export function closeDialog(): void {
  document.querySelector("dialog")?.close();
  dialog.value = null;
}

function Dialog({ title, children }: { title: string; children: ComponentChildren }) {
  const element = useRef<HTMLDialogElement>(null);
  const id = useId();
  const [serial] = useState(shown);
  useLayoutEffect(() => element.current?.showModal(), []);
  // The event comes late, when another dialog may have taken this one's place.
  const onClose = () => serial === shown && closeDialog();
  return (
    <dialog ref={element} aria-labelledby={id} onClose={onClose}>
      <div class="row spread">
        <h2 id={id}>{title}</h2>
        <Button look="quiet" label="Close" act={closeDialog}>
          ✕
        </Button>
      </div>
      {children}
    </dialog>
  );
}
