// Training and held-out cases side by side.
import type { CaseReport, TuneReport, Validation } from "smalp";
import { numberOrDash, numeric } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";

const isYesOrNo = ({ expected }: CaseReport) => numeric(expected) === 0 || numeric(expected) === 1;

/** A degree of just 0.5 is on neither side. */
const isRight = ({ deviation }: CaseReport) => deviation !== null && deviation < 0.5;

export function Fit({ report, validation }: { report: TuneReport; validation: Validation }) {
  const rows = [
    { name: "Training", cases: report.cases, deviation: report.deviation },
    { name: "Held out", ...validation },
  ];
  return (
    <Table
      label="Training and held-out cases"
      rows={rows}
      columns={[
        { head: "Set", cell: ({ name }) => name },
        { head: "Cases", class: "figure", cell: ({ cases }) => cases.length },
        { head: "Deviation", class: "figure", cell: ({ deviation }) => numberOrDash(deviation) },
        {
          head: "Per case",
          class: "figure",
          cell: ({ deviation, cases }) =>
            numberOrDash(deviation === null || !cases.length ? null : deviation / cases.length, 3),
        },
        rows.every(({ cases }) => cases.length > 0 && cases.every(isYesOrNo)) && {
          head: "Right side of 0.5",
          class: "figure",
          cell: ({ cases }) => `${((100 * cases.filter(isRight).length) / cases.length).toFixed(1)}%`,
        },
      ]}
    />
  );
}
