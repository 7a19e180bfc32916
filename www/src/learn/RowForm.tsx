// One row, typed in, and what the model makes of it.
import { useId } from "preact/hooks";
import type { ModelInput, ModelTarget, PredictReport, Project } from "smalp";
import { runGoal } from "../jobs/commands.ts";
import { edit } from "../project/store.ts";
import { Button } from "../ui/Button.tsx";
import { Finding } from "../ui/Finding.tsx";
import { clipped, number } from "../ui/format.ts";
import { useWork } from "../ui/useWork.ts";
import { full } from "./engine.ts";
import { typed } from "./state.ts";

export type Predicted = PredictReport["rows"][number];

const DEGREES_SHOWN = 5;

export const predictionOf = ({ prediction }: Predicted) =>
  typeof prediction === "number" ? number(prediction, 6) : clipped(prediction, 60);

function Field({ input, value }: { input: ModelInput; value: string }) {
  const { column, kind, low, high, categories } = input;
  const id = useId();
  const set = (text: string) => typed.set({ ...typed.value, [column]: text });
  return (
    <div class="lines">
      <label for={id}>{clipped(column, 60)}</label>
      {kind === "text" ? (
        <select id={id} value={value} onChange={({ currentTarget }) => set(currentTarget.value)}>
          {categories.map((category) => (
            <option key={category} value={category}>
              {clipped(category, 60)}
            </option>
          ))}
          <option value="">(empty)</option>
        </select>
      ) : (
        // A number field would swallow a decimal comma or a slip, where the table reader takes or explains it.
        <input
          id={id}
          type="text"
          value={value}
          placeholder={low === null || high === null ? "" : `${number(low)} to ${number(high)}`}
          onInput={({ currentTarget }) => set(currentTarget.value)}
        />
      )}
    </div>
  );
}

function Outcome({ row, target }: { row: Predicted; target: ModelTarget }) {
  const degrees = Object.entries(row.degrees).sort(([, one], [, other]) => other - one);
  function run() {
    edit({ goal: row.goal });
    runGoal();
  }
  return (
    <>
      <div class="row spread">
        <output class="verdict" aria-label="Prediction">
          {clipped(target.column, 40)}: <strong>{predictionOf(row)}</strong>
        </output>
        <Button tip={row.goal} act={run}>
          Ask it as a goal
        </Button>
      </div>
      <ul aria-label="Degrees">
        {degrees.slice(0, DEGREES_SHOWN).map(([name, degree]) => (
          <li key={name} class="degree">
            <span class="bar" style={{ "--share": degree }} />
            {clipped(name, 40)} <span class="muted">{number(degree, 3)}</span>
          </li>
        ))}
      </ul>
    </>
  );
}

export function RowForm({ project, target, inputs }: { project: Project; target: ModelTarget; inputs: ModelInput[] }) {
  const given = new Map(Object.entries(typed.value));
  const cells = Object.fromEntries(inputs.map(({ column, typical }) => [column, given.get(column) ?? typical]));
  const report = useWork(full, () => full.call("predictRow", project, cells), [project, JSON.stringify(cells)]);
  const row = report?.rows[0];
  return (
    <section class="block" aria-label="Predict a row">
      <h3>Predict a row</h3>
      <div class="row-form">
        {inputs.map((input) => (
          <Field key={input.column} input={input} value={cells[input.column] ?? ""} />
        ))}
      </div>
      {row && <Outcome row={row} target={target} />}
      <div aria-live="polite">
        {report?.diagnostics.map((diagnostic, index) => (
          <Finding key={index} {...diagnostic} />
        ))}
      </div>
    </section>
  );
}
