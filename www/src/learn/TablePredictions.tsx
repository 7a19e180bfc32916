// A second table, and a prediction for each of its rows.
import { useEffect, useRef, useState } from "preact/hooks";
import type { ModelTarget, Project } from "smalp";
import { unlessAbandoned } from "../engine/engine.ts";
import { importTable } from "../exchange/open.ts";
import { chooseFiles, readFile, refusal, type TextFile } from "../exchange/read.ts";
import { SheetChoice } from "../exchange/SheetChoice.tsx";
import { announce } from "../project/messages.ts";
import { Button } from "../ui/Button.tsx";
import { download } from "../ui/download.ts";
import { Findings, type Trouble } from "../ui/Findings.tsx";
import { clipped, count, number } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";
import { useWork } from "../ui/useWork.ts";
import { full } from "./engine.ts";
import { type Predicted, predictionOf } from "./RowForm.tsx";
import { table } from "./state.ts";

/** The file has the degrees of all classes. */
const CLASSES_SHOWN = 12;

const FAILED = {
  rows: [],
  csv: null,
  diagnostics: [
    { severity: "error", message: "The engine failed while predicting. Try fewer rows at a time." },
  ] satisfies Trouble[],
};

interface Props {
  project: Project;
  target: ModelTarget;
}

/** The byte-order mark tells Excel that the file is UTF-8. */
const save = (csv: string) => download("-predictions.csv", `\ufeff${csv}`, "text/csv");

function Rows({ rows, target }: { rows: Predicted[]; target: ModelTarget }) {
  const degreeOf = (name: string) => ({
    head: clipped(name, 20),
    class: "figure",
    cell: ({ degrees }: Predicted) => number(degrees[name] ?? 0, 3),
  });
  return (
    <Table
      label="Predictions"
      rows={rows}
      columns={[
        { head: "Row", cell: ({ key }) => clipped(key, 30) },
        { head: clipped(target.column, 30), cell: (row) => <strong>{predictionOf(row)}</strong> },
        ...Object.keys(rows[0]?.degrees ?? {})
          .slice(0, CLASSES_SHOWN)
          .map(degreeOf),
      ]}
    />
  );
}

function Predictions({ project, target, file }: Props & { file: TextFile }) {
  const element = useRef<HTMLDivElement>(null);
  const predict = async () => ({
    file,
    report: (await unlessAbandoned(full.call("predict", project, file.text))) ?? FAILED,
  });
  const done = useWork(full, predict, [project, file]);
  const report = done?.file === file ? done.report : undefined;
  useEffect(() => {
    element.current?.parentElement?.scrollIntoView();
    if (report?.csv) announce(`Predicted ${count(report.rows.length, "row")}.`);
  }, [file, done?.file]);
  const csv = report?.csv;
  return (
    <div class="block" ref={element}>
      <p>
        {clipped(file.name, 60)}
        {csv ? `: ${count(report.rows.length, "row")}` : !report && ": predicting…"}
      </p>
      <SheetChoice file={file} set={table.set} />
      <div class="row">
        {csv && (
          <Button look="primary" act={() => save(csv)}>
            Save the predictions
          </Button>
        )}
        <Button act={() => importTable(file)}>Learn from it instead</Button>
      </div>
      {report && <Findings diagnostics={report.diagnostics} />}
      {csv && <Rows rows={report.rows} target={target} />}
    </div>
  );
}

export function TablePredictions(props: Props) {
  const [trouble, setTrouble] = useState("");
  async function open([file]: File[]) {
    if (!file) return;
    setTrouble("");
    try {
      table.set(await readFile(file, true));
    } catch (error) {
      setTrouble(refusal(file.name, error));
    }
  }
  return (
    <section class="block" aria-label="Predict a table">
      <h3>Predict a table</h3>
      <div class="row">
        <Button act={() => chooseFiles(open)}>Choose a table</Button>
        <span class="muted">or drop one on the page.</span>
      </div>
      {trouble && <Findings diagnostics={[{ severity: "error", message: trouble }]} />}
      {table.value && <Predictions {...props} file={table.value} />}
    </section>
  );
}
