import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";

interface Props<Id> {
  label: string;
  /** A marked tab has something in it. */
  tabs: { id: Id; label: string; marked?: boolean }[];
  chosen: Id;
  onChoose: (id: Id) => void;
  aside?: ComponentChildren;
  children: ComponentChildren;
}

export function Tabs<Id extends string>({ label, tabs, chosen, onChoose, aside, children }: Props<Id>) {
  const prefix = useId();
  function onKeyDown({ key }: KeyboardEvent) {
    const at = tabs.findIndex(({ id }) => id === chosen);
    const to = { ArrowRight: (at + 1) % tabs.length, ArrowLeft: at - 1, Home: 0, End: -1 }[key];
    const next = to === undefined ? undefined : tabs.at(to);
    if (!next) return;
    onChoose(next.id);
    document.getElementById(prefix + next.id)?.focus();
  }
  return (
    <>
      <div class="pane-head">
        <div role="tablist" aria-label={label} onKeyDown={onKeyDown}>
          {tabs.map(({ id, label, marked }) => (
            <button
              key={id}
              id={prefix + id}
              type="button"
              role="tab"
              class={marked ? "marked" : ""}
              aria-selected={id === chosen}
              aria-controls={prefix}
              tabIndex={id === chosen ? 0 : -1}
              onClick={() => onChoose(id)}
            >
              {label}
            </button>
          ))}
        </div>
        {aside}
      </div>
      <div role="tabpanel" id={prefix} aria-labelledby={prefix + chosen}>
        {children}
      </div>
    </>
  );
}
