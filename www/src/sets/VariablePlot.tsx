// A linguistic variable: a labelled curve for each of its sets.
import type { SymbolInfo } from "smalp";
import { symbols } from "../jobs/outline.ts";
import { heldValues } from "../jobs/sliders.ts";
import type { Inputs } from "../project/document.ts";
import { clipped, count, numeric } from "../ui/format.ts";
import { Words } from "../ui/Words.tsx";
import { Chart, lineThrough, readingOf } from "./Chart.tsx";
import { cornersOf, type Variable } from "./corners.ts";
import { Handle } from "./Handle.tsx";
import { Labels, STYLES } from "./Labels.tsx";
import { CURVE_POINTS, Trouble, usePlots } from "./usePlots.tsx";

const MOST_SETS = 16;

/** The corners whose place is a symbol. */
function handlesOf({ sets }: Variable) {
  const held = heldValues.value;
  return sets.slice(0, MOST_SETS).flatMap(({ label, shapes }) =>
    shapes.flatMap(cornersOf).flatMap(({ place, degree }) => {
      const symbol = symbols.value.find(({ name }) => name === place);
      const value = held[place];
      return symbol && value ? { symbol, value, degree: numeric(held[degree] ?? degree) ?? 0, of: label } : [];
    }),
  );
}

/** Without a domain, a symbol has the lattice's members, which are seldom places on its axis. */
function lacksDomain({ name, domain }: SymbolInfo, { program, tests }: Inputs): boolean {
  const declarations = `${program}\n${tests}`.match(/\bdomain\(\s*(\[[^\]]*\]|[^,]*)/g) ?? [];
  return domain.type === "list" && !declarations.some((text) => text.split(/[\s,()[\]]+/).includes(name));
}

export function VariablePlot({ variable, texts }: { variable: Variable; texts: Inputs }) {
  const { name, sets, extent } = variable;
  const shown = sets.slice(0, MOST_SETS);
  const inputs = [{ variable: "X", low: extent[0], high: extent[1], count: CURVE_POINTS }];
  const plots = usePlots(
    texts,
    shown.map(({ goal }) => ({ goal, inputs })),
  );
  const curves = shown.map(({ label }, index) => ({ label: clipped(label, 20), values: plots?.[index]?.values ?? [] }));
  const handles = handlesOf(variable);
  const bare = handles.find(({ symbol }) => lacksDomain(symbol, texts))?.symbol.name;
  return (
    <>
      <Chart
        label={`Sets of ${name}`}
        across={{ name, extent }}
        up={{ name: "degree", extent: [0, 1] }}
        reading={curves.map(({ label, values }) => `${label}: ${readingOf(values, extent)}`).join(". ")}
        hasControls={handles.length > 0}
        caption={sets.length > MOST_SETS && <span class="muted">{count(sets.length - MOST_SETS, "set")} left out</span>}
      >
        {(frame) => (
          <>
            {curves.map(({ values }, index) => (
              <g key={index} class={`series series-${index % STYLES}`}>
                <path d={lineThrough(values, frame)} />
              </g>
            ))}
            <g>{plots && <Labels curves={curves} {...frame} />}</g>
            {handles.map((handle, index) => (
              <Handle key={`corner ${index}`} {...handle} {...frame} />
            ))}
          </>
        )}
      </Chart>
      {bare && (
        <p class="muted">
          <Words
            text={`\`${bare}\` has no domain. To move it in its own units, write one like \`:- domain(${bare}, range(0, 200, 1)).\``}
          />
        </p>
      )}
      <Trouble plots={plots} />
    </>
  );
}
