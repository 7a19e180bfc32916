import type { ComponentChildren } from "preact";

interface Props {
  act: () => unknown;
  look?: "primary" | "quiet";
  /** Unlike a disabled button, one that is off keeps the keyboard's focus. */
  off?: boolean;
  pressed?: boolean;
  /** Its name, where it shows only a sign. */
  label?: string;
  tip?: string;
  children: ComponentChildren;
}

export function Button({ act, look, off, pressed, label, tip, children }: Props) {
  return (
    <button
      type="button"
      class={look}
      aria-disabled={off || undefined}
      aria-pressed={pressed}
      aria-label={label}
      title={tip ?? label}
      onClick={() => off || act()}
    >
      {children}
    </button>
  );
}
