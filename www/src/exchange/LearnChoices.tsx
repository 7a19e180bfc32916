// What to learn from a table. The work itself is in the part of the page that is fetched later.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { ColumnInfo, LearnOptions } from "smalp";
import { Button } from "../ui/Button.tsx";
import { Findings, type Trouble } from "../ui/Findings.tsx";
import { Choice } from "../ui/fields.tsx";
import { clipped } from "../ui/format.ts";
import { later } from "./later.ts";
import type { TextFile } from "./read.ts";

const CONDITIONS = ["1", "2", "3", "4", "6", "8", "12", "24"];

/** What can be learned about a column, the likeliest first: `number`, `classes`, or `=VALUE`. */
function aimsFor({ kind, values, missing }: ColumnInfo, rows: number): [string, string][] {
  const classes: [string, string] = ["classes", values.length > 1 ? `all ${values.length} classes` : "all classes"];
  const number: [string, string] = ["number", "a number"];
  const singles = values.map((value): [string, string] => [`=${value}`, `${clipped(value, 30)} or not`]);
  if (kind === "text") return [classes, ...singles];
  if (values.length === 0) return [number];
  // As `learn` itself decides: a few whole numbers that recur are codes of classes.
  const areCodes =
    values.length <= Math.min(10, (rows - missing) / 3) && values.every((value) => Number.isInteger(Number(value)));
  return areCodes ? [classes, number, ...singles] : [number, classes, ...singles];
}

interface Props {
  file: TextFile;
  target: ColumnInfo;
  rows: number;
  columns: Pick<LearnOptions, "key" | "ignore">;
}

export function LearnChoices({ file, target, rows, columns }: Props) {
  const aims = aimsFor(target, rows);
  const [picked, setAim] = useState("");
  // Pasted cells may be edited until the class that was picked is gone.
  const [aim = ""] = aims.find(([offered]) => offered === picked) ?? aims[0] ?? [];
  const [conditions, setConditions] = useState("12");
  const [work, setWork] = useState<ComponentChildren>(null);
  const [failure, setFailure] = useState<Trouble[]>([]);

  function fail(troubles: Trouble[]) {
    setWork(null);
    setFailure(troubles);
  }

  async function learn() {
    const what: LearnOptions =
      aim === "number" || aim === "classes" ? { target: target.name, kind: aim } : { target: target.name + aim };
    setFailure([]);
    setWork(<progress aria-label="Fetching the learner" />);
    try {
      const { Learning } = await later();
      setWork(<Learning file={file} options={{ ...what, ...columns, conditions: Number(conditions) }} fail={fail} />);
    } catch (error) {
      fail([{ severity: "error", message: (error as Error).message }]);
    }
  }

  return (
    <section class="block way">
      <h3>Learn readable rules that predict new rows</h3>
      <div class="row">
        <Button look="primary" off={work !== null} act={learn}>
          Learn rules
        </Button>
        <Choice label="for" value={aim} set={setAim} options={aims} />
        <Choice label="Most conditions a class" value={conditions} set={setConditions} options={CONDITIONS} />
      </div>
      {work}
      {failure.length > 0 && <Findings diagnostics={failure} />}
    </section>
  );
}
