import type { Outlook, TuneReport } from "smalp";
import { candidatesOf } from "../jobs/domains.ts";
import { applyTuned, SMALL_PROBLEM, searching, type Tuning, tuning, tuningIsStale, verdict } from "../jobs/tuning.ts";
import { Batches } from "../ui/Batches.tsx";
import { Button } from "../ui/Button.tsx";
import { Formula } from "../ui/Formula.tsx";
import { clipped, large, number } from "../ui/format.ts";
import { InTurn } from "../ui/InTurn.tsx";
import { Plot } from "../ui/Plot.tsx";
import { Cases } from "./Cases.tsx";
import { CsvMenu } from "./CsvMenu.tsx";
import { Fit } from "./Fit.tsx";
import { Ranking, Rounding, setSliders } from "./Ranking.tsx";
import { Sensitivities } from "./Sensitivities.tsx";

function Figure({ name, value, show = number }: { name: string; value?: number | null; show?: (n: number) => string }) {
  return value == null ? null : (
    <div>
      <dt>{name}</dt>
      <dd>{show(value)}</dd>
    </div>
  );
}

/** Whether there is a search worth watching, whose plot then comes right after its figures. */
const isLarge = ({ symbols }: Tuning) => candidatesOf(symbols) > SMALL_PROBLEM;

function Summary({ tuning }: { tuning: Tuning }) {
  const { progress, report, history, outlook } = tuning;
  const latest = report ?? progress;
  const seconds = history.at(-1)?.seconds ?? 0;
  // A search that is not going on and has no report lost its worker.
  const status = report || searching.value ? latest.status : "stopped";
  const { title, detail } = verdict({ ...latest, status });
  return (
    <div class="block">
      <p>
        <strong class={`verdict ${status}`}>{title}</strong> <span class="muted">{detail}</span>
      </p>
      {status === "running" && <progress aria-label="Share of the search done" value={progress.progress} />}
      {status !== "error" && (
        <dl class="figures">
          <Figure name={status === "optimal" ? "Deviation" : "Best deviation"} value={latest.deviation} />
          <Figure name="Lower bound" value={latest.lower_bound} />
          <Figure name="Candidates" value={report?.candidates} show={large} />
          <Figure name="Seconds" value={seconds >= 1 ? seconds : null} show={(seconds) => seconds.toFixed(1)} />
        </dl>
      )}
      {outlook && <Prospects outlook={outlook} />}
      {isLarge(tuning) && <History tuning={tuning} />}
      <Batches class="chips" size={30} items={Object.entries(latest.substitution)}>
        {([name, value]) => <Formula text={`${name} = ${value}`} most={80} />}
      </Batches>
      {report && report.undetermined.length > 0 && (
        <p class="muted">
          No case depends on {clipped(report.undetermined.join(", "), 300)}, so tuning leaves that open.
        </p>
      )}
    </div>
  );
}

function Prospects({ outlook: { is_out_of_reach, message, remedies } }: { outlook: Outlook }) {
  if (!is_out_of_reach) return <p class="muted">{message}</p>;
  return (
    <div class="outlook">
      <p>{message} To make one possible:</p>
      <ul>
        {remedies.map((remedy, index) => (
          <li key={index}>{remedy}</li>
        ))}
      </ul>
    </div>
  );
}

function History({ tuning: { history } }: { tuning: Tuning }) {
  if (!history.some(({ best }) => best !== null)) return null;
  return (
    <Plot
      stepped
      label="Best deviation and lower bound over time"
      unit=" s"
      including={[0]}
      places={["0", ...history.map(({ seconds }) => seconds.toFixed(4))]}
      series={[
        { name: "Best deviation", values: [null, ...history.map(({ best }) => best)] },
        { name: "Lower bound", values: [0, ...history.map(({ bound }) => bound)] },
      ]}
    />
  );
}

function Actions({ report }: { report: TuneReport }) {
  const stale = tuningIsStale.value;
  return (
    <div class="row">
      <Button look="primary" tip="Write these values into the editor" off={stale} act={() => applyTuned(report)}>
        Apply
      </Button>
      <Button off={stale} act={() => setSliders(report.substitution)}>
        Set the sliders
      </Button>
      <span class="muted grow">{stale && "Edited since."}</span>
      <CsvMenu files={{ ranking: ({ rankingCsv }) => rankingCsv(report), cases: ({ casesCsv }) => casesCsv(report) }} />
    </div>
  );
}

function Result({ tuning, report }: { tuning: Tuning; report: TuneReport }) {
  const { validation, cases } = report;
  return (
    <InTurn>
      <Actions report={report} />
      {validation && <Fit report={report} validation={validation} />}
      <div class="block">
        <h3>Test cases, worst first</h3>
        <Cases label="Test cases" cases={cases} worstFirst />
      </div>
      {validation && (
        <div class="block">
          <h3>Held-out cases, worst first</h3>
          <Cases label="Held-out cases" cases={validation.cases} worstFirst />
        </div>
      )}
      <Ranking tuning={tuning} report={report} />
      <Sensitivities report={report} />
    </InTurn>
  );
}

export function TuningView() {
  const state = tuning.value;
  return (
    <section class="view" aria-label="Tuning" aria-busy={searching.value}>
      {state ? (
        <>
          <Summary tuning={state} />
          {state.report?.deviation != null && <Result tuning={state} report={state.report} />}
          {/* Rounding may be why there is no result, so its switch has to stay within reach. */}
          {state.report?.deviation === null && state.round !== undefined && <Rounding />}
          {!isLarge(state) && state.report?.deviation != null && (
            <div class="block">
              <h3>The search</h3>
              <History tuning={state} />
            </div>
          )}
        </>
      ) : (
        <p class="invitation">
          {searching.value ? "Searching…" : "Mark what you do not know with #, write some tests, and press Tune."}
        </p>
      )}
    </section>
  );
}
