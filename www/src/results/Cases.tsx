import { useMemo } from "preact/hooks";
import type { CaseReport } from "smalp";
import { Formula } from "../ui/Formula.tsx";
import { numberOrDash } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";

interface Props {
  label: string;
  cases: CaseReport[];
  /** Without it the cases keep their order, so that rows do not jump about under a slider. */
  worstFirst?: boolean;
}

/** Expected against obtained. */
export function Cases({ label, cases, worstFirst }: Props) {
  const rows = useMemo(
    () => (worstFirst ? cases.toSorted((a, b) => (b.deviation ?? 0) - (a.deviation ?? 0)) : cases),
    [cases, worstFirst],
  );
  return (
    <Table
      label={label}
      rows={rows}
      columns={[
        { head: "Goal", class: "breakable", cell: ({ goal }) => <Formula text={goal} most={120} /> },
        { head: "Expected", cell: ({ expected }) => <Formula text={expected} most={60} /> },
        { head: "Obtained", cell: ({ got }) => <Formula text={got} most={120} /> },
        { head: "Deviation", class: "figure", cell: ({ deviation }) => numberOrDash(deviation) },
      ]}
    />
  );
}
