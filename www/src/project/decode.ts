// A file's bytes as text, in whichever encoding an editor or a spreadsheet saved it.

export const MAX_FILE_BYTES = 64 << 20;

export interface DecodedText {
  text: string;
  /** Whether the bytes were not Unicode, so that Windows-1252 is a guess. */
  guessed: boolean;
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const starts = (...mark: number[]) => mark.every((byte, index) => bytes[index] === byte);
  if (starts(0xff, 0xfe, 0, 0) || starts(0, 0, 0xfe, 0xff)) throw new Error("it is in UTF-32. Save it as UTF-8");
  if (starts(0x50, 0x4b, 3, 4) || starts(0xd0, 0xcf, 0x11, 0xe0)) {
    throw new Error("it is a workbook, a document or an archive. Save it as CSV or as plain text");
  }
  if (starts(0xff, 0xfe)) return "utf-16le";
  if (starts(0xfe, 0xff)) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const head = bytes.subarray(0, 4096);
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > head.length / 8 + zeros(0)) return "utf-16le";
  if (zeros(0) > head.length / 8 + zeros(1)) return "utf-16be";
  return undefined;
}

/** Throws, with the cause, if the bytes are not text. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const marked = markedEncoding(bytes);
  let decoded: DecodedText;
  try {
    decoded = { text: new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes), guessed: false };
  } catch {
    if (marked) throw new Error("it is damaged UTF-16, perhaps cut short");
    decoded = { text: new TextDecoder("windows-1252").decode(bytes).replace(/^ï»¿/, ""), guessed: true };
  }
  if (decoded.text.includes("\0")) throw new Error("it is not a text file");
  return decoded;
}
