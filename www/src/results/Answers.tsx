import { useMemo, useState } from "preact/hooks";
import type { Degree } from "smalp";
import { continueRun, describeRun, type Run, run, runIsStale, running, valuation } from "../jobs/answers.ts";
import { tunable } from "../jobs/commands.ts";
import { substitution, symbols } from "../jobs/outline.ts";
import { score } from "../jobs/score.ts";
import { Button } from "../ui/Button.tsx";
import { Formula } from "../ui/Formula.tsx";
import { Check } from "../ui/fields.tsx";
import { braces, count } from "../ui/format.ts";
import { SHORT, Table } from "../ui/Table.tsx";
import { Cases } from "./Cases.tsx";
import { CsvMenu } from "./CsvMenu.tsx";
import type { AnswerRow as Row } from "./csv.ts";
import { DegreePlot } from "./DegreePlot.tsx";
import { Output } from "./Output.tsx";

/** How much of the answers a short table shows, in each column. */
const MOST_CHARACTERS = 8000;

/** Numbers come first, highest first. Other degrees keep their order, with ⊥ last. */
const height = ({ value }: Row) => value.degree ?? (value.bottom ? -Number.MAX_VALUE : -Number.MAX_VALUE / 2);

function Value({ value: { degree, expression }, most }: { value: Degree; most: number }) {
  return (
    <span class="degree">
      {degree !== null && degree >= 0 && degree <= 1 && <span class="bar" style={{ "--share": degree }} />}
      <Formula text={expression} most={most} />
    </span>
  );
}

function Found({ run }: { run: Run }) {
  const [sorted, setSorted] = useState(false);
  const [folded, setFolded] = useState(false);
  const { answers, stop } = run;
  const degrees = valuation.value?.degrees;
  const { rows, bottoms, symbolic, bound } = useMemo(() => {
    const all = answers.map((answer, index): Row => ({ answer, value: degrees?.[index] ?? answer }));
    const above = all.filter(({ value }) => !value.bottom);
    const rows = folded ? above : all;
    return {
      rows: sorted ? rows.toSorted((a, b) => height(b) - height(a)) : rows,
      bottoms: all.length - above.length,
      symbolic: all.some(({ answer, value }) => answer.expression !== value.expression),
      bound: answers.some(({ bindings }) => Object.keys(bindings).length > 0),
    };
  }, [answers, degrees, sorted, folded]);
  // The rows of a long table cannot wrap, and one column must not push the others out of sight.
  const most = rows.length > SHORT || running.value ? 44 : Math.max(200, Math.floor(MOST_CHARACTERS / rows.length));
  const resumable = !running.value && (stop === null || stop === "answer_limit" || stop === "step_limit");
  return (
    <>
      <div class="row">
        <strong>{running.value ? `Running: ${count(answers.length, "answer")} so far` : describeRun(run)}</strong>
        {resumable && <Button act={continueRun}>Continue</Button>}
        <span class="muted grow">{runIsStale.value && "Edited since."}</span>
        {answers.length > 1 && <Check label="Highest first" value={sorted} set={setSorted} />}
        {(bottoms > 0 || folded) && <Check label={`Fold away ${bottoms} at ⊥`} value={folded} set={setFolded} />}
        {rows.length > 0 && <CsvMenu files={{ answers: ({ answersCsv }) => answersCsv(rows) }} />}
      </div>
      {rows.length > 0 && (
        <Table
          label="Degrees and bindings"
          rows={rows}
          columns={[
            { head: "Degree", cell: ({ value }) => <Value value={value} most={most} /> },
            bound && { head: "Bindings", cell: ({ answer }) => <Formula text={braces(answer.bindings)} most={most} /> },
            symbolic && {
              head: "Symbolic answer",
              cell: ({ answer }) => <Formula text={answer.expression} most={most} />,
            },
          ]}
        />
      )}
      {answers.length > 0 && symbols.value.length > 0 && !runIsStale.value && !running.value && (
        <DegreePlot run={run} />
      )}
    </>
  );
}

function Scored() {
  const cases = score.value?.cases ?? [];
  const waiting = symbols.value.length > 0 && Object.keys(substitution.value).length === 0;
  if (cases.length === 0 || waiting) return null;
  return (
    <section class="block" aria-label="Test cases">
      <h3>Test cases</h3>
      <Cases label="Cases as they stand" cases={cases} />
    </section>
  );
}

export function Answers() {
  return (
    <div class="view">
      {run.value?.output && <Output text={run.value.output} />}
      <section class="block" aria-label="Answers">
        {run.value ? (
          <Found run={run.value} />
        ) : (
          <p class="invitation">
            {running.value
              ? "Running…"
              : tunable.value
                ? "Press Tune to find the values that fit the tests best, or Run to see the goal’s symbolic answers."
                : "Press Run to see the goal’s answers."}
          </p>
        )}
      </section>
      <Scored />
    </div>
  );
}
