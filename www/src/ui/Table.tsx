// A table that draws only the rows in sight once it is long.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

/** Up to this many rows are all drawn, and may wrap. Longer tables need rows of one height. */
export const SHORT = 30;
const DRAWN = 24;
const STRIDE = 4;

export interface Column<Row> {
  head: ComponentChildren;
  cell: (row: Row, index: number) => ComponentChildren;
  class?: string;
}

interface Props<Row> {
  label: string;
  rows: readonly Row[];
  columns: (Column<Row> | false)[];
  isChosen?: (row: Row) => boolean;
  /** For a click anywhere on a row. One of its cells has to offer the same to the keyboard. */
  onChoose?: (row: Row) => void;
}

export function Table<Row>({ label, rows, columns: offered, isChosen, onChoose }: Props<Row>) {
  const columns = offered.filter((column) => column !== false);
  const long = rows.length > SHORT;
  const box = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(34);
  const [scrolled, setScrolled] = useState(0);
  function measure() {
    const row = long && box.current?.querySelector("tbody tr[aria-rowindex]");
    const measured = row ? row.getBoundingClientRect().height : 0;
    if (!measured) return;
    if (Math.abs(measured - height) > 0.5) setHeight(measured);
    setScrolled((Math.floor((box.current?.scrollTop ?? 0) / height / STRIDE) - 1) * STRIDE);
  }
  useEffect(measure, [long, height]);
  const first = long ? Math.max(0, Math.min(scrolled, rows.length - DRAWN)) : 0;
  const drawn = long ? rows.slice(first, first + DRAWN) : rows;
  const gap = (count: number) => long && <tr class="gap" style={{ height: `${count * height}px` }} />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to be able to scroll it
    <div class={`table ${long ? "long" : ""}`} ref={box} onScroll={measure} tabIndex={0}>
      <table aria-label={label} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map((column, key) => (
              <th key={key} scope="col" class={column.class}>
                {column.head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {gap(first)}
          {drawn.map((row, offset) => (
            <tr
              key={first + offset}
              aria-rowindex={first + offset + 2}
              aria-current={isChosen?.(row) || undefined}
              class={onChoose && "choosable"}
              onClick={() => onChoose?.(row)}
            >
              {columns.map((column, key) => (
                <td key={key} class={column.class}>
                  {column.cell(row, first + offset)}
                </td>
              ))}
            </tr>
          ))}
          {gap(rows.length - first - drawn.length)}
        </tbody>
      </table>
    </div>
  );
}
