import { useEffect } from "preact/hooks";
import type { TraceNode } from "smalp";
import { litRule } from "../jobs/derivation.ts";

/** Lights up, in the editor, the rule that led to a node. */
export function useLitRule(node: TraceNode | undefined): void {
  useEffect(() => {
    litRule.value = node?.rule ?? null;
    return () => {
      litRule.value = null;
    };
  }, [node]);
}
