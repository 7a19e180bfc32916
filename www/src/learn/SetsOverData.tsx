// The sets of one column, over the rows that they were learned from.
import type { DataBin, LearnedInput, LearnedSet } from "smalp";
import { Chart, lineThrough, placeOf, readingOf, type Values } from "../sets/Chart.tsx";
import { Labels, STYLES } from "../sets/Labels.tsx";
import { type Extent, extentOf, type Frame } from "../ui/axes.tsx";
import { clipped, count, number } from "../ui/format.ts";
import { Table } from "../ui/Table.tsx";

const CURVE_POINTS = 241;
const COLOURS = ["var(--accent)", "var(--symbol)", "var(--good)", "var(--violet)", "var(--bad)"];

interface Props {
  input: LearnedInput;
  /** None for a numeric target. */
  classes: string[];
}

/** Beyond the theme's own colours, hues go round by the golden angle, so that neighbours differ. */
const colourOf = (index: number) => ({ "--series": COLOURS[index] ?? `hsl(${(index * 137.5) % 360} 55% 50%)` });

const sum = (counts: number[]) => counts.reduce((total, rows) => total + rows, 0);
const mostRows = (bins: DataBin[]) => Math.max(1, ...bins.map(({ counts }) => sum(counts)));

/** A set is straight between its corners, and level beyond them. */
function degreeAt({ points }: LearnedSet, place: number): number {
  const next = points.findIndex(([x]) => x > place);
  const before = next === -1 ? points.at(-1) : points[next - 1];
  const after = points[next];
  if (!before || !after) return (before ?? after)?.[1] ?? 0;
  return before[1] + ((after[1] - before[1]) * (place - before[0])) / (after[0] - before[0]);
}

const curveOf = (set: LearnedSet, extent: Extent): Values =>
  Array.from({ length: CURVE_POINTS }, (_, index) => degreeAt(set, placeOf(extent, index, CURVE_POINTS)));

function Keys({ classes }: { classes: string[] }) {
  return (classes.length > 0 ? classes : ["rows"]).map((name, index) => (
    <span key={name} class="key" style={colourOf(index)}>
      {clipped(name, 24)}
    </span>
  ));
}

/** A histogram with the classes stacked. Its tallest bar reaches 1. */
function Bars({ bins, classes, x, y }: Frame & { bins: DataBin[]; classes: string[] }) {
  const most = mostRows(bins);
  return bins.flatMap(({ from, to, counts }, bin) => {
    const left = x.at(from ?? 0);
    const width = Math.max(1, x.at(to ?? 0) - left - 1);
    const range = `from ${number(from ?? 0, 4)} to ${number(to ?? 0, 4)}`;
    return counts.map((rows, index) => {
      const below = sum(counts.slice(0, index));
      const top = y.at((below + rows) / most);
      const height = y.at(below / most) - top;
      return (
        rows > 0 && (
          <rect key={`${bin} ${index}`} class="rows" style={colourOf(index)} x={left} y={top} {...{ width, height }}>
            <title>{[count(rows, "row"), classes[index], range].filter(Boolean).join(", ")}</title>
          </rect>
        )
      );
    });
  });
}

function Numbers({ input: { column, sets, bins }, classes }: Props) {
  const drawn = sets.filter(({ points }) => points.length > 0);
  const edges = bins.flatMap(({ from, to }) => [from ?? 0, to ?? 0]);
  const extent = extentOf([...edges, ...drawn.flatMap(({ points }) => points.map(([x]) => x))]);
  const curves = drawn.map((set) => ({ label: clipped(set.name, 20), values: curveOf(set, extent) }));
  return (
    <Chart
      label={`Sets of ${column}`}
      across={{ name: column, extent }}
      up={{ name: "degree", extent: [0, 1] }}
      reading={curves.map(({ label, values }) => `${label}: ${readingOf(values, extent)}`).join(". ")}
      caption={<Keys classes={classes} />}
    >
      {(frame) => (
        <>
          <Bars bins={bins} classes={classes} {...frame} />
          {curves.map(({ values }, index) => (
            <g key={index} class={`series series-${index % STYLES}`}>
              <path d={lineThrough(values, frame)} />
            </g>
          ))}
          <Labels curves={curves} {...frame} />
        </>
      )}
    </Chart>
  );
}

function Categories({ input: { column, sets, bins }, classes }: Props) {
  const most = mostRows(bins);
  const setsOf = ({ category }: DataBin) =>
    sets.filter(({ categories }) => category !== null && categories.includes(category)).map(({ name }) => name);
  const said = (counts: number[]) => counts.map((rows, index) => `${rows} ${classes[index] ?? "rows"}`).join(", ");
  const stack = ({ counts }: DataBin) => (
    <span class="stack" role="img" aria-label={said(counts)} title={said(counts)}>
      {counts.map((rows, index) => (
        <span key={index} style={{ ...colourOf(index), width: `${(100 * rows) / most}%` }} />
      ))}
    </span>
  );
  return (
    <figure class="plot">
      <Table
        label={`Sets of ${column}`}
        rows={bins}
        columns={[
          { head: clipped(column, 30), class: "breakable", cell: ({ category }) => clipped(category || "(empty)", 30) },
          { head: "In the sets", class: "breakable", cell: (bin) => setsOf(bin).join(", ") },
          { head: "Rows", cell: stack },
        ]}
      />
      <figcaption>
        <Keys classes={classes} />
      </figcaption>
    </figure>
  );
}

export const SetsOverData = (props: Props) =>
  props.input.kind === "number" ? <Numbers {...props} /> : <Categories {...props} />;
