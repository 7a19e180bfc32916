// From a table to a project: a preview, and the choice of columns.
import { useState } from "preact/hooks";
import type { ColumnInfo, Diagnostic, ImportOptions, TablePreview } from "smalp";
import { background, unlessAbandoned } from "../engine/engine.ts";
import { transformed } from "../jobs/transforms.ts";
import { readDocument } from "../project/document.ts";
import { tell } from "../project/messages.ts";
import { openNew } from "../project/navigation.ts";
import { allTexts } from "../project/store.ts";
import { Button } from "../ui/Button.tsx";
import { closeDialog, showDialog } from "../ui/Dialog.tsx";
import { Findings } from "../ui/Findings.tsx";
import { Check, Choice, Lines } from "../ui/fields.tsx";
import { clipped, count } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";
import { useWork } from "../ui/useWork.ts";
import { LearnChoices } from "./LearnChoices.tsx";
import { chooseFiles, type TextFile } from "./read.ts";
import { SheetChoice } from "./SheetChoice.tsx";

const SHARES = [0.2, 0.25, 0.3, 0.5];
const ROWS_SHOWN = 5;

const outOfRange = ({ low, high }: ColumnInfo) => (low ?? 0) < 0 || (high ?? 0) > 1;

/** The last column, unless it only says when a row was recorded. Then the first that sorts the rows into classes. */
function likelyTarget({ columns, key }: TablePreview): string {
  const last = columns.at(-1)?.name ?? "";
  const classes = columns.find(({ name, kind, values }) => kind === "text" && name !== key && values.length > 1);
  return /^(year|date|timestamp)$/i.test(last) && classes ? classes.name : last;
}

function Choices({ file, preview, given }: { file: TextFile; preview: TablePreview; given?: ImportOptions }) {
  const { columns } = preview;
  const [givenTarget, givenValue] = given?.target.split("=") ?? [];
  const [targetName, setTarget] = useState(givenTarget ?? likelyTarget(preview));
  const [pickedValue, setValue] = useState(givenValue ?? "");
  const [key, setKey] = useState(given?.key ?? preview.key ?? "");
  const [ignore, setIgnore] = useState(given?.ignore ?? []);
  const [scale, setScale] = useState(given?.scale ?? columns.some(outOfRange));
  const [holdout, setHoldout] = useState(given?.holdout ?? (preview.row_count >= 20 ? 0.25 : 0));
  const [rules, setRules] = useState(given?.rules ?? "");
  const [failure, setFailure] = useState<Diagnostic[]>([]);
  const target = columns.find(({ name }) => name === targetName);
  const values = target?.kind === "text" ? target.values : ["", ...(target?.values ?? [])];
  const value = values.includes(pickedValue) ? pickedValue : (values[0] ?? "");
  const roleOf = (name: string) => (name === targetName ? "target" : name === key ? "key" : undefined);
  const used = { key: key && key !== targetName ? key : undefined, ignore: ignore.filter((name) => !roleOf(name)) };

  async function finish() {
    const options = {
      target: value ? `${targetName}=${value}` : targetName,
      ...used,
      scale,
      rules: rules.trim() ? rules : undefined,
      holdout: holdout || undefined,
    };
    const report = await unlessAbandoned(background.call("importTable", file.text, options));
    if (!report?.program) return setFailure(report?.diagnostics ?? []);
    closeDialog();
    openNew(readDocument({ ...report, validation: report.holdout, title: file.name.replace(/\.\w+$/, "") }));
    transformed.value = { texts: allTexts.peek(), diagnostics: report.diagnostics };
    tell({ text: "The table is now a program with test cases. Press Tune." });
  }

  const head = ({ name }: ColumnInfo) =>
    roleOf(name) ? (
      <>
        {clipped(name, 40)} <mark>{roleOf(name)}</mark>
      </>
    ) : (
      <Check
        label={clipped(name, 40)}
        value={!ignore.includes(name)}
        set={(use) => setIgnore(use ? ignore.filter((other) => other !== name) : [...ignore, name])}
      />
    );
  const names = columns.map(({ name }) => name);
  const percent = (share: number): [string, string] => [String(share), `${Math.round(share * 100)}% of the rows`];
  return (
    <>
      <p>
        {count(preview.row_count, "row")} and {count(columns.length, "column")}. Untick the columns to leave out.
      </p>
      <Table
        label="The first rows"
        rows={preview.rows.slice(0, ROWS_SHOWN)}
        columns={columns.map((column, index) => ({
          head: head(column),
          cell: (row: string[]) => clipped(row[index] ?? "", 40),
        }))}
      />
      <div class="row">
        <Choice label="Predict" value={targetName} set={setTarget} options={names} />
        <Choice
          label="Name rows by"
          value={key}
          set={setKey}
          options={preview.key ? names : [["", "their number"], ...names]}
        />
      </div>
      {target && <LearnChoices key={targetName} file={file} target={target} rows={preview.row_count} columns={used} />}
      <section class="block way">
        <h3>Or import the rows as facts, with one rule to tune</h3>
        <div class="row">
          {values.some(Boolean) && (
            <span>
              {clipped(targetName, 40)}{" "}
              <Choice
                label="being"
                value={value}
                set={setValue}
                options={values.map((v) => [v, clipped(v, 40) || "a degree"])}
              />
            </span>
          )}
          <Choice
            label="Hold out"
            value={String(holdout)}
            set={(share) => setHoldout(Number(share))}
            options={[["0", "nothing"], ...[...new Set([...SHARES, holdout])].filter(Boolean).map(percent)]}
          />
          <Check label="Scale numbers to between 0 and 1" value={scale} set={setScale} />
        </div>
        <details>
          <summary>Use rules of my own</summary>
          <Lines code label="Rules in place of the starter rule" value={rules} set={setRules} />
        </details>
        <Findings diagnostics={failure} />
        <div class="row">
          <Button act={finish}>Import</Button>
        </div>
      </section>
    </>
  );
}

function Preview({ file, given }: { file: TextFile; given?: ImportOptions }) {
  const preview = useWork(background, () => background.call("previewTable", file.text), [file.text], 100);
  if (!preview) return <p class="muted">Reading…</p>;
  const shape = JSON.stringify([preview.columns, preview.key]);
  return (
    <>
      <Findings diagnostics={preview.diagnostics} />
      {preview.columns.length > 0 && <Choices key={shape} file={file} preview={preview} given={given} />}
    </>
  );
}

function Source({ open }: { open: (files: File[]) => void }) {
  const [text, setText] = useState("");
  return (
    <>
      <div class="row">
        <Button act={() => chooseFiles(open)}>Choose a file</Button>
        <span class="muted">or drop one here: CSV with any separator, .xlsx or .ods.</span>
      </div>
      <Lines code label="Or paste cells, with their headings" value={text} set={setText} />
      {text.trim() && <Preview file={{ name: "Pasted cells", text }} />}
    </>
  );
}

function Opened({ first, given }: { first: TextFile; given?: ImportOptions }) {
  const [file, setFile] = useState(first);
  return (
    <>
      <SheetChoice file={file} set={setFile} />
      <Preview key={file.workbook?.sheet} file={file} given={given} />
    </>
  );
}

export function importTable(file: TextFile, given?: ImportOptions): void {
  showDialog(`Import ${clipped(file.name, 60)}`, <Opened first={file} given={given} />);
}

export const askForTable = (open: (files: File[]) => void) => showDialog("Import a table", <Source open={open} />);
