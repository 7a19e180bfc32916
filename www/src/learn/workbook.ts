import { unlessAbandoned } from "../engine/engine.ts";
import type { TextFile } from "../exchange/read.ts";
import { full } from "./engine.ts";

const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** A sheet as a table. Throws, with the cause, if it is refused. */
export async function readSheet(name: string, bytes: Uint8Array, wanted?: string): Promise<TextFile> {
  const report = await unlessAbandoned(full.call("readWorkbook", bytes, wanted));
  if (!report) throw new Error("the engine failed while reading it");
  const { text, sheet, sheets, diagnostics } = report;
  const said = diagnostics.map(({ message, help }) => (help ? `${message}. ${capitalised(help)}.` : `${message}.`));
  if (text === null || sheet === null) throw new Error(said.join(" "));
  // The chooser of sheets stands in for the warning that there are several, which is the last.
  if (wanted === undefined && sheets.length > 1) said.pop();
  return {
    name,
    text,
    note: said.map(capitalised).join(" "),
    workbook: { sheet, sheets, read: (other) => readSheet(name, bytes, other) },
  };
}
