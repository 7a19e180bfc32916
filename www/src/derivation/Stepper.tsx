import { useEffect, useRef } from "preact/hooks";
import { continueDerivation, type Derivation, position } from "../jobs/derivation.ts";
import { announce } from "../project/messages.ts";
import { Button } from "../ui/Button.tsx";
import { clipped } from "../ui/format.ts";
import { State } from "./State.tsx";
import { STEPS, stepName } from "./steps.ts";
import { useLitRule } from "./useLitRule.ts";

/** How many states before the present one stay on show. */
const TRAIL = 30;

export function Stepper({ derivation: { nodes, stop } }: { derivation: Derivation }) {
  const list = useRef<HTMLOListElement>(null);
  const last = nodes.length - 1;
  const at = Math.min(position.value, last);
  const first = Math.max(0, at - TRAIL);
  useLitRule(nodes[at]);
  useEffect(() => list.current?.scrollTo(0, list.current.scrollHeight), [at]);
  function go(to: number) {
    const node = nodes[to];
    if (!node) return;
    position.value = to;
    announce(`${stepName(node)}: ${clipped(node.formula, 200)}`);
  }
  const cutShort =
    stop === "exhausted" ? "The derivation ends here without an answer." : "It was cut short here; see Problems.";
  const ended = nodes[at]?.selected === null ? "This is the answer." : cutShort;
  return (
    <>
      <div class="row">
        <Button off={at === 0} act={() => go(at - 1)}>
          Back
        </Button>
        <Button look="primary" off={at === last} act={() => go(at + 1)}>
          Forward
        </Button>
        <input
          type="range"
          class="grow"
          aria-label="Step"
          max={last}
          value={at}
          onInput={({ currentTarget }) => go(Number(currentTarget.value))}
        />
        <span class="muted">
          Step {at} of {last}
          {stop === "step_limit" && " so far"}
        </span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it */}
      <ol class="steps" ref={list} aria-label="States" tabIndex={0}>
        {nodes.slice(first, at + 1).map((node, offset) => (
          <li key={node.id} class={`step-${node.step}`} aria-current={first + offset === at ? "step" : undefined}>
            <span class="arrow" aria-hidden="true">
              {node.step !== "goal" && "→"}
              <sub>{STEPS[node.step].arrow}</sub>
            </span>
            <State node={node} most={first + offset === at ? 2000 : 200} />
            <span class="kind">{stepName(node)}</span>
          </li>
        ))}
      </ol>
      {at === last && (
        <div class="row">
          <span class="muted">{stop === "step_limit" ? "The derivation goes on." : ended}</span>
          {stop === "step_limit" && <Button act={continueDerivation}>Continue</Button>}
        </div>
      )}
    </>
  );
}
