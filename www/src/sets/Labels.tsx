// The names of sets, written over their curves.
import { type Frame, LETTER } from "../ui/axes.tsx";
import { NOISE } from "../ui/format.ts";
import { placeOf, type Values } from "./Chart.tsx";

/** How many styles of line there are. */
export const STYLES = 4;

interface Curve {
  label: string;
  values: Values;
}

/** The middle of the first stretch on which a curve is highest, as an index. */
function peakOf(values: Values): number {
  const top = Math.max(...values.map((value) => value ?? 0));
  const isTop = (index: number) => (values[index] ?? -1) >= top - NOISE;
  const first = Math.max(
    0,
    values.findIndex((_, index) => isTop(index)),
  );
  let last = first;
  while (isTop(last + 1)) last++;
  return (first + last) / 2;
}

/** Each label stands over its peak or, where another is in the way, further down. */
export function Labels({ curves, x, y, em }: Frame & { curves: Curve[] }) {
  const taken: { middle: number; half: number; row: number }[] = [];
  const labels = curves.map(({ label, values }, index) => {
    const half = (label.length * LETTER * em) / 2;
    const peak = x.at(placeOf([x.low, x.high], peakOf(values), values.length));
    const middle = Math.max(x.from + half, Math.min(peak, x.to + em - half));
    const near = taken.filter((other) => Math.abs(other.middle - middle) < other.half + half + em / 2);
    let row = 0;
    while (near.some((other) => other.row === row)) row++;
    taken.push({ middle, half, row });
    const down = row === 0 ? -0.7 : 1.25 * row;
    return (
      <text key={index} class={`label series-${index % STYLES}`} x={middle} y={y.to + down * em} text-anchor="middle">
        {label}
      </text>
    );
  });
  return <>{labels}</>;
}
