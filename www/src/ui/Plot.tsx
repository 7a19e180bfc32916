// A small chart in SVG, which takes the page's colours and type size.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clipped, number, numeric } from "./format.ts";

export interface Series {
  name: string;
  /** One for each place along the axis; nothing leaves a gap. */
  values: (number | null)[];
}

interface Props {
  label: string;
  /** The places along the axis. Numbers are joined by lines; names get a dot each. */
  places: string[];
  series: Series[];
  /** The place to point out. */
  marked?: string;
  unit?: string;
  /** Values that the vertical axis has to reach. */
  including?: number[];
  /** Whether a value holds until the next one. */
  stepped?: boolean;
}

function scale(values: number[], from: number, to: number) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { low, high, at: (v: number) => from + (to - from) * (high > low ? (v - low) / (high - low) : 0.5) };
}

/** The width of an element and the size of its type, in pixels. */
function useRoom() {
  const element = useRef<HTMLElement>(null);
  const [room, setRoom] = useState({ width: 240, em: 12 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (!entry?.contentRect.width) return;
      setRoom({ width: entry.contentRect.width, em: Number.parseFloat(getComputedStyle(entry.target).fontSize) });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return { element, ...room };
}

export function Plot({ label, places, series, marked, unit = "", including = [], stepped }: Props) {
  const { element, width, em } = useRoom();
  const [left, right, top, bottom] = [3.8 * em, width - em, em, 8.5 * em];
  const joined = places.every((place) => numeric(place) !== null);
  const xs = places.map((place, index) => (joined ? Number(place) : index));
  const x = scale(joined ? xs : [-0.5, xs.length - 0.5], left, right);
  const y = scale([...including, ...series.flatMap(({ values }) => values.filter((v) => v !== null))], bottom, top);
  const mark = joined ? numeric(marked) : places.includes(marked ?? "") ? places.indexOf(marked ?? "") : null;
  const path = ({ values }: Series) =>
    values.flatMap((value, i) => {
      if (value === null) return [];
      const [across, up] = [x.at(xs[i] ?? 0), y.at(value)];
      if ((values[i - 1] ?? null) === null) return `M${across} ${up}`;
      return stepped ? `H${across}V${up}` : `L${across} ${up}`;
    });
  const crowded = places.length * 4.5 * em > right - left;
  const named = (index: number) => !crowded || (joined ? index === 0 || index === xs.length - 1 : index === mark);
  const reading = ({ name, values }: Series) =>
    `${name}: ${places.flatMap((place, i) => (values[i] == null ? [] : `${number(values[i], 3)} at ${place}${unit}`)).join(", ")}`;
  return (
    <figure class="plot" ref={element}>
      <svg role="img" aria-label={label} width="100%" height={bottom + 2 * em}>
        <desc>{clipped(series.map(reading).join(". "), 600)}</desc>
        {[...new Set([y.low, y.high])].filter(Number.isFinite).map((value) => (
          <g key={value}>
            <path class="rule" d={`M${left} ${y.at(value)}H${right}`} />
            <text x={left - em / 2} y={y.at(value) + em / 3} text-anchor="end">
              {number(value, 3)}
            </text>
          </g>
        ))}
        {places.map((place, index) => {
          const ends = joined && (index === 0 || index === xs.length - 1);
          const anchor = ends ? (index === 0 ? "start" : "end") : "middle";
          return (
            (stepped ? ends : named(index)) && (
              <text key={index} x={x.at(xs[index] ?? 0)} y={bottom + 1.6 * em} text-anchor={anchor}>
                {clipped(joined ? number(Number(place), 3) : place, 12) + unit}
              </text>
            )
          );
        })}
        {mark !== null && <path class="mark" d={`M${x.at(mark)} ${top - em / 2}V${bottom + em / 3}`} />}
        {series.map((line, index) => (
          <g key={index} class={`series series-${index}`}>
            {joined && <path d={path(line).join("")} />}
            {line.values.map(
              (value, i) =>
                value !== null &&
                (!joined || (!stepped && xs.length <= 21) || i === xs.length - 1) && (
                  <circle key={i} cx={x.at(xs[i] ?? 0)} cy={y.at(value)} r={em / 4}>
                    <title>{`${places[i]}${unit}: ${number(value)}`}</title>
                  </circle>
                ),
            )}
          </g>
        ))}
      </svg>
      {series.length > 1 && (
        <figcaption>
          {series.map(({ name }, index) => (
            <span key={index} class={`key series-${index}`}>
              {clipped(name, 40)}
            </span>
          ))}
        </figcaption>
      )}
    </figure>
  );
}
