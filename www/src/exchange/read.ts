import { decodeText, MAX_FILE_BYTES } from "../project/decode.ts";
import { plainLineEnds } from "../project/document.ts";

export interface TextFile {
  name: string;
  text: string;
  /** A doubt about how it was read. */
  note?: string;
}

export const refusal = (name: string, cause: unknown) =>
  `${name} could not be opened: ${cause instanceof Error ? cause.message.replace(/\.$/, "") : cause}.`;

/** Throws, with the cause, if the file holds no text that can be used. */
export async function readFile(file: File): Promise<TextFile> {
  if (file.size > MAX_FILE_BYTES) throw new Error("it is larger than 64 MiB");
  const { text, guessed } = decodeText(new Uint8Array(await file.arrayBuffer()));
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
