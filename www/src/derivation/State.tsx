import type { TraceNode } from "smalp";
import { Formula } from "../ui/Formula.tsx";
import { around, substitutionOf } from "./steps.ts";

/** A state as the paper writes it, with what the next step rewrites underlined. */
export function State({ node, most }: { node: TraceNode; most: number }) {
  const [before, selected, after] = around(node, most);
  const whole = Number.POSITIVE_INFINITY;
  return (
    <span class="state">
      ⟨<Formula text={before} most={whole} />
      {selected && (
        <u>
          <Formula text={selected} most={whole} />
        </u>
      )}
      <Formula text={`${after}; `} most={whole} />
      <Formula text={substitutionOf(node)} most={most} />⟩
    </span>
  );
}
