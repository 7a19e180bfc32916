import type { TuneReport } from "smalp";
import { Batches } from "../ui/Batches.tsx";
import { Formula } from "../ui/Formula.tsx";
import { clipped } from "../ui/format.ts";
import { Plot } from "../ui/Plot.tsx";

export function Sensitivities({ report: { sensitivity, substitution } }: { report: TuneReport }) {
  if (sensitivity.length === 0) return null;
  return (
    <div class="block">
      <h3>What each symbol does</h3>
      <p class="muted">The deviation at each of its values, with the other symbols at their best.</p>
      <Batches class="multiples" size={6} items={sensitivity}>
        {({ symbol, points, ties }) => (
          <>
            <Formula text={`${symbol} = ${substitution[symbol]}`} most={60} />
            {ties.length > 0 && <span class="muted"> ties with {clipped(ties.join(", "), 40)}</span>}
            <Plot
              label={`Deviation against ${symbol}`}
              places={points.map(({ value }) => value)}
              series={[{ name: "Deviation", values: points.map(({ deviation }) => deviation) }]}
              marked={substitution[symbol]}
            />
          </>
        )}
      </Batches>
    </div>
  );
}
