import { readExamples } from "../../../www/build/examples.ts";
import { fromRoot } from "./site.ts";

export const examples = readExamples(fromRoot("examples"));
export const example = (name) => examples.find((example) => example.name === name).document;

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** Runs in constant memory until its step limit. */
export const LOOP = {
  program: ":- set_flag(failure_steps, false).\nloop <- between(1, 2000000000, _), fail.",
  goal: "loop",
};

export const NUMBERS = { program: "nat(0).\nnat(s(X)) <prod nat(X) with 0.9.", goal: "nat(N)" };

/** Noise to be fitted by a deep tree of free connectives: there is a best at once, and never a proof. */
export function unprovable() {
  let seed = 1;
  const random = () => {
    seed = (seed * 48271) % 2147483647;
    return ((seed % 101) / 100).toFixed(2);
  };
  const tree = (n) => (n >= 16 ? `#@h${n}(${"ABCD"[(n * 7) % 4]})` : `#?c${n}(${tree(2 * n)}, ${tree(2 * n + 1)})`);
  return {
    program: `:- lattice(rich).\np(A, B, C, D) <- ${tree(1)}.`,
    tests: times(80, () => `${random()} -> p(${times(4, random)}).`).join("\n"),
  };
}
