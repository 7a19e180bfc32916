// How a model did on rows that it was not learned from.
import type { HeldOutScore, LearnReport, ModelTarget } from "smalp";
import { Chart } from "../sets/Chart.tsx";
import { extentOf, rounded } from "../ui/axes.tsx";
import { clipped, count, number } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";

function method({ rows, trials }: HeldOutScore, learnedFrom: number): string {
  const scored = `Measured on ${count(rows, "row")}`;
  if (trials === 0) return `${scored} that this model never saw.`;
  const models = trials === 1 ? "a trial model that was" : `${trials} trial models, each`;
  return `${scored}, by ${models} learned without the rows that it scored. These rules come from all ${count(learnedFrom, "row")}.`;
}

export function Score({ report: { score, rows, stopped } }: { report: LearnReport }) {
  if (!score) {
    const cause = stopped ? "Learning was stopped early" : "No rows could be held out";
    return <p class="muted">{cause}, so there is no score.</p>;
  }
  const isAccuracy = score.measure === "accuracy";
  const shown = (value: number) => (isAccuracy ? `${(100 * value).toFixed(1)}%` : number(value, 4));
  const isBetter = isAccuracy ? score.value > score.baseline : score.value < score.baseline;
  return (
    <section class="block" aria-label="Score">
      <dl class="figures">
        <div>
          <dt>{isAccuracy ? "Held-out rows right" : "Mean error on held-out rows"}</dt>
          <dd>{shown(score.value)}</dd>
        </div>
        <div>
          <dt>Always guessing {clipped(score.baseline_guess, 30)}</dt>
          <dd>{shown(score.baseline)}</dd>
        </div>
      </dl>
      {!isBetter && <strong>The rules do no better than that guess.</strong>}
      <p class="muted">
        {method(score, rows)} {stopped && "Learning was stopped early."}
      </p>
    </section>
  );
}

function Confusion({ counts, classes }: { counts: number[][]; classes: string[] }) {
  const cell = (rows: number, isRight: boolean) => {
    if (rows === 0) return <span class="muted">0</span>;
    return isRight ? <mark>{rows}</mark> : <strong class="wrong">{rows}</strong>;
  };
  return (
    <Table
      label="Confusion table"
      rows={counts}
      columns={[
        { head: "Is ↓ Predicted →", cell: (_, expected) => clipped(classes[expected] ?? "", 30) },
        ...classes.map((name, predicted) => ({
          head: clipped(name, 20),
          class: "figure",
          cell: (row: number[], expected: number) => cell(row[predicted] ?? 0, predicted === expected),
        })),
      ]}
    />
  );
}

function Scatter({ pairs }: HeldOutScore) {
  const extent = rounded(extentOf(pairs.flatMap(({ expected, predicted }) => [expected, predicted])));
  const said = pairs
    .slice(0, 30)
    .map(({ expected, predicted }) => `${number(predicted, 4)} for ${number(expected, 4)}`);
  return (
    <Chart
      label="Predicted against expected"
      across={{ name: "expected", extent }}
      up={{ name: "predicted", extent }}
      height={14}
      headroom={1}
      reading={said.join(", ")}
      caption={<span class="muted">A row on the dashed line was predicted exactly.</span>}
    >
      {({ x, y, em }) => (
        <>
          <path class="mark" d={`M${x.from} ${y.from}L${x.to} ${y.to}`} />
          {pairs.map(({ expected, predicted }, index) => (
            <circle key={index} class="rows series-0" cx={x.at(expected)} cy={y.at(predicted)} r={em / 5} />
          ))}
        </>
      )}
    </Chart>
  );
}

export function Mistakes({ score, target }: { score: HeldOutScore; target: ModelTarget }) {
  return (
    <section class="block" aria-label="The held-out rows">
      <h3>The held-out rows</h3>
      {target.kind === "classes" ? (
        <Confusion counts={score.confusion} classes={target.classes} />
      ) : (
        <Scatter {...score} />
      )}
    </section>
  );
}
