// The best substitutions, laid out as the paper's Table 1 is.
import { useMemo, useState } from "preact/hooks";
import type { Ranked, SymbolInfo, TuneReport } from "smalp";
import { candidatesOf, indexOf, sizeOf } from "../jobs/domains.ts";
import { substitution } from "../jobs/outline.ts";
import { rankedRows, startTuning, type Tuning } from "../jobs/tuning.ts";
import { announce } from "../project/messages.ts";
import { edit, rounding } from "../project/store.ts";
import { Formula } from "../ui/Formula.tsx";
import { Check, Choice } from "../ui/fields.tsx";
import { clipped, NOISE, number, numeric } from "../ui/format.ts";
import { type Column, Table } from "../ui/Table.tsx";

const MOST_SYMBOL_COLUMNS = 24;
const MOST_CASE_COLUMNS = 6;

/** Substitutions are numbered as enumeration meets them, while those numbers are short enough to read. */
const MOST_NUMBERED = 1e6;

type Row = Ranked & { theta: number };

export function setSliders(set: Ranked["substitution"]): void {
  edit({ set });
  announce("The sliders are set.");
}

const thetaOf = ({ substitution }: Ranked, symbols: SymbolInfo[]) =>
  1 + symbols.reduce((n, { name, domain }) => n * sizeOf(domain) + indexOf(domain, substitution[name] ?? ""), 0);

/** The distance in each case, where the lattice's distance is the plain difference: then they add up to the total. */
function distances({ degrees, deviation }: Ranked, { cases }: TuneReport): number[] {
  if (cases.length > MOST_CASE_COLUMNS) return [];
  const each = degrees.map((degree, index) => Math.abs(Number(degree) - Number(cases[index]?.expected)));
  return Math.abs(each.reduce((sum, distance) => sum + distance, 0) - deviation) < NOISE ? each : [];
}

export function Rounding() {
  const digits = rounding.value;
  function set(on: boolean) {
    edit({ round: on ? 2 : undefined });
    startTuning();
  }
  return <Check label={`Round to ${digits ?? 2} decimals`} value={digits !== undefined} set={set} />;
}

function Length({ top }: { top: number }) {
  function set(rows: string) {
    rankedRows.value = Number(rows);
    startTuning();
  }
  const options = [...new Set([1, 10, 100, 1000, 10_000, top])].sort((a, b) => a - b).map(String);
  return <Choice label="Rows" value={String(rankedRows.value ?? top)} options={options} set={set} />;
}

export function Ranking({ tuning: { symbols: all, round, top }, report }: { tuning: Tuning; report: TuneReport }) {
  const [inOrder, setInOrder] = useState(false);
  const symbols = all
    .filter(({ name }) => name in report.substitution)
    .sort((a, b) => Number(a.kind === "value") - Number(b.kind === "value"));
  const numbered = candidatesOf(symbols) <= MOST_NUMBERED;
  const rows = useMemo(() => {
    const rows = report.ranking.map((row, rank) => ({ ...row, theta: numbered ? thetaOf(row, symbols) : rank + 1 }));
    return inOrder ? rows.sort((a, b) => a.theta - b.theta) : rows;
  }, [report, inOrder]);
  const figure = (value: number) => (round === undefined ? number(value, 6) : value.toFixed(round));
  const degree = (text = "") => (numeric(text) === null ? clipped(text, 30) : figure(Number(text)));
  const cases = report.cases.slice(0, MOST_CASE_COLUMNS);
  const columns: Column<Row>[] = [
    {
      head: numbered ? "Θ" : "Rank",
      // A press of the button reaches the row as a click.
      cell: ({ theta }) => (
        <button type="button" class="link" title="Set the sliders to this row">
          {numbered ? `Θ${theta}` : theta}
        </button>
      ),
    },
    ...symbols.slice(0, MOST_SYMBOL_COLUMNS).map(({ name }) => ({
      head: <Formula text={name} most={24} />,
      cell: (row: Row) => <Formula text={row.substitution[name] ?? ""} most={24} />,
    })),
    ...cases.map(({ goal }, index) => ({
      head: <span title={clipped(goal, 200)}>{clipped(shortGoal(goal, cases), 24)}</span>,
      class: "case",
      cell(row: Row) {
        const distance = distances(row, report)[index];
        return (
          <>
            <span>{degree(row.degrees[index])}</span> {distance !== undefined && <small>{figure(distance)}</small>}
          </>
        );
      },
    })),
    {
      head: "Deviation",
      class: "figure total",
      cell: ({ deviation }) =>
        deviation === report.ranking[0]?.deviation ? <mark>{figure(deviation)}</mark> : figure(deviation),
    },
  ];
  const set = substitution.value;
  const cut = report.cases.length > cases.length || symbols.length > MOST_SYMBOL_COLUMNS;
  return (
    <div class="block">
      <div class="row">
        <h3 class="grow">Ranking</h3>
        {numbered && rows.length > 1 && <Check label="In order of Θ" value={inOrder} set={setInOrder} />}
        {(round !== undefined || numeric(cases[0]?.got) !== null) && <Rounding />}
        {/* An interval has no second best. */}
        {!symbols.some(({ domain }) => domain.type === "between") && <Length top={top} />}
      </div>
      <div class="ranking">
        <Table
          label="Ranking"
          rows={rows}
          columns={columns}
          isChosen={(row) => symbols.length > 0 && symbols.every(({ name }) => set[name] === row.substitution[name])}
          onChoose={(row) => setSliders(row.substitution)}
        />
      </div>
      <p class="muted">
        Choose a row to set the sliders. {cut && "Some columns are left out; the CSV file has them all. "}
        {rows[0] && distances(rows[0], report).length > 0 && "Each case has its degree, then its deviation."}
      </p>
    </div>
  );
}

/** Only the arguments, where every goal calls the same predicate. */
function shortGoal(goal: string, cases: TuneReport["cases"]): string {
  const [, call, args] = /^(\w+\()([^()]+)\)$/.exec(goal) ?? [];
  return call && args && cases.every((other) => other.goal.startsWith(call)) ? args : goal;
}
