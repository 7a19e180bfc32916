import type { LearnedRule, ModelTarget } from "smalp";
import { clipped, number } from "../ui/format.ts";
import { SHORT, Table } from "../ui/Table.tsx";

export function Rules({ rules, target }: { rules: LearnedRule[]; target: ModelTarget }) {
  const column = clipped(target.column, 40);
  // A long table scrolls, which can take a class's first rule out of sight.
  const showsClass = (rule: LearnedRule, index: number) =>
    rules.length > SHORT || rule.class !== rules[index - 1]?.class;
  return (
    <section class="block" aria-label="Rules">
      <h3>The rules</h3>
      {rules.every(({ conditions }) => conditions.length === 0) && (
        <p>No condition was found to help, so every row gets the same prediction.</p>
      )}
      <Table
        label="Learned rules"
        rows={rules}
        columns={[
          {
            head: `${column} is`,
            cell: (rule, index) => <strong class={showsClass(rule, index) ? "" : "unseen"}>{rule.class}</strong>,
          },
          {
            head: "if",
            class: "breakable",
            cell: ({ conditions, text }) => (conditions.length ? text : "in any case"),
          },
          { head: "Weight", class: "figure", cell: ({ weight }) => number(weight, 3) },
        ]}
      />
      <p class="muted">
        Each rule adds its weight, as far as its conditions hold, up to a degree of 1.{" "}
        {target.kind === "classes"
          ? "The class with the greatest degree is predicted."
          : `That degree is then scaled to the units of ${column}.`}
      </p>
    </section>
  );
}
