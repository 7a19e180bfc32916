// A model in use: how it was learned, if that was here, and its predictions.
import type { LearnReport, ModelDescription } from "smalp";
import { readDocument } from "../project/document.ts";
import { tell } from "../project/messages.ts";
import { openNew } from "../project/navigation.ts";
import { texts, title } from "../project/store.ts";
import { Batches } from "../ui/Batches.tsx";
import { Button } from "../ui/Button.tsx";
import { Findings } from "../ui/Findings.tsx";
import { useWork } from "../ui/useWork.ts";
import { full } from "./engine.ts";
import { RowForm } from "./RowForm.tsx";
import { Rules } from "./Rules.tsx";
import { Mistakes, Score } from "./Score.tsx";
import { SetsOverData } from "./SetsOverData.tsx";
import { learned } from "./state.ts";
import { TablePredictions } from "./TablePredictions.tsx";

/** Long enough that a word typed into the program is not read letter by letter. */
const TYPING_MS = 250;

function tuneAgain({ symbolic, tests, holdout, goal }: LearnReport): void {
  openNew(readDocument({ program: symbolic, tests, validation: holdout, goal, title: title.peek() }));
  tell({ text: "The numbers are now symbols, and the rows are test cases. Press Tune." });
}

function Learned({ report }: { report: LearnReport }) {
  const { target, score, inputs } = report;
  if (!target) return null;
  return (
    <>
      {report.program !== texts.program.value && (
        <p class="muted">Edited since. The score, rules and sets are as they were learned; predictions follow edits.</p>
      )}
      <Score report={report} />
      <Rules rules={report.rules} target={target} />
      {inputs.length > 0 && (
        <section class="block" aria-label="Sets over the data">
          <h3>Their sets, over the data</h3>
          <Batches class="variables" size={8} items={inputs}>
            {(input) => <SetsOverData key={input.column} input={input} classes={target.classes} />}
          </Batches>
        </section>
      )}
      {score && <Mistakes score={score} target={target} />}
      {report.diagnostics.length > 0 && <Findings diagnostics={report.diagnostics} />}
      {report.symbolic && (
        <div class="row">
          <Button tip="Open a copy with symbols and test cases" act={() => tuneAgain(report)}>
            Turn the numbers into symbols
          </Button>
        </div>
      )}
    </>
  );
}

function NoModel({ diagnostics }: ModelDescription) {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (errors.length > 0) return <Findings diagnostics={errors} />;
  return <p class="invitation">This program is not a learned model. Drop a table on the page to learn one.</p>;
}

export function PredictView() {
  const project = { program: texts.program.value, lattice: texts.lattice.value, similarity: texts.similarity.value };
  const read = useWork(
    full,
    async () => ({ project, model: await full.call("describeModel", project) }),
    Object.values(project),
    TYPING_MS,
  );
  const report = learned.value;
  const toPredictions = () => document.querySelector<HTMLElement>(".row-form :is(input, select)")?.focus();
  return (
    <section class="view learned" aria-label="Predict">
      {report && read?.model.target && read.model.inputs.length > 0 && (
        <p>
          <button type="button" class="link" onClick={toPredictions}>
            Go to the predictions
          </button>
        </p>
      )}
      {report && <Learned report={report} />}
      {!read && <p class="invitation">Reading the model…</p>}
      {read && !read.model.target && <NoModel {...read.model} />}
      {read?.model.target && (
        <>
          <RowForm project={read.project} target={read.model.target} inputs={read.model.inputs} />
          <TablePredictions project={read.project} target={read.model.target} />
        </>
      )}
    </section>
  );
}
