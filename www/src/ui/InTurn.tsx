import { type ComponentChildren, toChildArray } from "preact";
import { useEffect, useState } from "preact/hooks";

/** Adds its children a frame apart, so that no one task draws them all and holds up typing. */
export function InTurn({ children }: { children: ComponentChildren }) {
  const parts = toChildArray(children);
  const [shown, setShown] = useState(1);
  useEffect(() => {
    if (shown < parts.length) setShown(shown + 1);
  }, [shown, parts.length]);
  return <>{parts.slice(0, shown)}</>;
}
