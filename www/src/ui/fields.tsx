// Labelled form controls.
import type { ComponentChildren } from "preact";

interface Props<Value> {
  label: ComponentChildren;
  value: Value;
  set: (value: Value) => void;
}

export function Check({ label, value, set }: Props<boolean>) {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => set(currentTarget.checked)} />
      {label}
    </label>
  );
}

/** An option is its value, or its value and the words for it. */
export function Choice({ label, value, set, options }: Props<string> & { options: (string | [string, string])[] }) {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  return (
    <label class="choice">
      <span>{label}</span>
      <select value={value} onChange={({ currentTarget }) => set(currentTarget.value)}>
        {pairs.map(([value, words]) => (
          <option key={value} value={value}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Without `set`, it is there to be copied from. */
export function Lines({
  label,
  value,
  set,
  code,
}: Omit<Props<string>, "set"> & Partial<Props<string>> & { code?: boolean }) {
  return (
    <label class="lines">
      <span>{label}</span>
      <textarea
        class={code ? "code" : ""}
        rows={3}
        value={value}
        readOnly={!set}
        spellcheck={!code}
        autocapitalize={code ? "off" : undefined}
        onInput={({ currentTarget }) => set?.(currentTarget.value)}
        onFocus={({ currentTarget }) => set || currentTarget.select()}
      />
    </label>
  );
}
