// The degree of the first symbolic answers against one symbol.
import { foreground } from "../engine/engine.ts";
import type { Run } from "../jobs/answers.ts";
import { curves, plotted } from "../jobs/curves.ts";
import { restingValue, sample } from "../jobs/domains.ts";
import { substitution, symbols } from "../jobs/outline.ts";
import { Choice } from "../ui/fields.tsx";
import { braces, clipped } from "../ui/format.ts";
import { Plot } from "../ui/Plot.tsx";
import { useWork } from "../ui/useWork.ts";

const MOST_CURVES = 4;
const MOST_POINTS = 41;

/** Each point evaluates every answer, so long lists of answers get fewer points. */
const MOST_EVALUATIONS = 50_000;

export function DegreePlot({ run }: { run: Run }) {
  const all = symbols.value;
  const set = substitution.value;
  const symbol = all.find(({ name }) => name === plotted.value) ?? all.find(({ kind }) => kind === "value") ?? all[0];
  const others = all.filter((other) => other !== symbol);
  const held = Object.fromEntries(others.map((other) => [other.name, set[other.name] ?? restingValue(other)]));
  const plot = useWork(
    foreground,
    async (task) => {
      if (!symbol) return undefined;
      const depends = (index: number) => Number(run.answers[index]?.expression.includes(symbol.name));
      const shown = [...run.answers.keys()].sort((a, b) => depends(b) - depends(a)).slice(0, MOST_CURVES);
      const places = sample(symbol.domain, Math.min(MOST_POINTS, Math.ceil(MOST_EVALUATIONS / run.answers.length) + 1));
      const sets = places.map((value) => ({ ...held, [symbol.name]: value }));
      const series = (await curves(task, run, shown, sets)).map((values, at) => ({
        name: braces(run.answers[shown[at] ?? 0]?.bindings ?? {}),
        values,
      }));
      return { name: symbol.name, places, series };
    },
    [run.job, run.answers, symbol, JSON.stringify(held)],
    30,
  );
  if (!symbol || !plot) return null;
  const assumed = others.filter(({ name }) => set[name] === undefined).map(({ name }) => `${name} = ${held[name]}`);
  return (
    <div class="block">
      <div class="row">
        <Choice
          label="Plot the degree against"
          value={symbol.name}
          options={all.map(({ name }) => name)}
          set={(name) => {
            plotted.value = name;
          }}
        />
        {assumed.length > 0 && <span class="muted">taking {clipped(assumed.join(", "), 80)}</span>}
      </div>
      {plot.series.some(({ values }) => values.some((value) => value !== null)) ? (
        <Plot label={`Degree against ${plot.name}`} {...plot} marked={set[plot.name]} including={[0, 1]} />
      ) : (
        <p class="muted">These degrees are not numbers, so there is nothing to plot.</p>
      )}
    </div>
  );
}
