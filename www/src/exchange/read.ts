import { decodeText, isWorkbook, MAX_FILE_BYTES } from "../project/decode.ts";
import { plainLineEnds } from "../project/document.ts";
import { tell, toast } from "../project/messages.ts";
import { later } from "./later.ts";

export interface TextFile {
  name: string;
  text: string;
  /** A doubt about how it was read. */
  note?: string;
  /** For a sheet of a workbook: its name, the choices, and the way to another. */
  workbook?: { sheet: string; sheets: string[]; read(sheet: string): Promise<TextFile> };
}

export const refusal = (name: string, cause: unknown) =>
  `${name} could not be opened: ${cause instanceof Error ? cause.message.replace(/\.$/, "") : cause}.`;

/** What goes by the name of a table may be a workbook, whatever the ending says. */
export const TABLE_NAME = /\.(csv|tsv|tab|xls[xmb]?|ods)$/i;

/** Throws, with the cause, if the file holds no text that can be used. */
export async function readFile(file: File, isTable = TABLE_NAME.test(file.name)): Promise<TextFile> {
  if (file.size > MAX_FILE_BYTES) throw new Error("it is larger than 64 MiB");
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (isTable && isWorkbook(bytes)) {
    tell({ text: `Reading ${file.name}…` });
    try {
      return await (await later()).readSheet(file.name, bytes);
    } finally {
      toast.value = null;
    }
  }
  const { text, guessed } = decodeText(bytes);
  const note = guessed
    ? `${file.name} is not UTF-8, and was read as Windows-1252. Check its accented letters.`
    : undefined;
  return { name: file.name, text: plainLineEnds(text), note };
}

export function chooseFiles(use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => use([...(input.files ?? [])]);
  input.click();
}
