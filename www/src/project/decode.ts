// A file's bytes as text, in whichever encoding an editor or a spreadsheet saved it.

export const MAX_FILE_BYTES = 64 << 20;

export interface DecodedText {
  text: string;
  /** Whether the bytes were not Unicode, so that Windows-1252 is a guess. */
  guessed: boolean;
}

const ZIP = "PK\x03\x04";
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";

/** The first bytes of files that are often mistaken for text. */
const SIGNATURES: [start: string, cause: string][] = [
  [ZIP, "it is a workbook, a document or an archive. Save it as CSV or as plain text"],
  [COMPOUND_FILE, "it is an Excel workbook or a Word document. Save it as CSV or as plain text"],
  ["%PDF-1.", "it is a PDF document. Copy its text and paste that"],
  ["{\\rtf", "it is a rich text document. Save it as plain text"],
  ["\x1f\x8b", "it is a gzip archive. Unpack it first"],
  ["\xff\xfe\0\0", "it is in UTF-32. Save it as UTF-8"],
  ["\0\0\xfe\xff", "it is in UTF-32. Save it as UTF-8"],
];

const startsWith = (bytes: Uint8Array, mark: string) => String.fromCharCode(...bytes.subarray(0, mark.length)) === mark;

export const isWorkbook = (bytes: Uint8Array) => startsWith(bytes, ZIP) || startsWith(bytes, COMPOUND_FILE);

function markedEncoding(bytes: Uint8Array): string | undefined {
  const starts = (mark: string) => startsWith(bytes, mark);
  for (const [start, cause] of SIGNATURES) if (starts(start)) throw new Error(cause);
  if (starts("\xff\xfe")) return "utf-16le";
  if (starts("\xfe\xff")) return "utf-16be";
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const head = bytes.subarray(0, 4096);
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > head.length / 8 + zeros(0)) return "utf-16le";
  if (zeros(0) > head.length / 8 + zeros(1)) return "utf-16be";
  return undefined;
}

/** Keeps what is valid UTF-8, since a file edited on two systems holds both encodings. */
function withWindows1252(bytes: Uint8Array): string {
  const utf8 = new TextDecoder();
  // Windows-1252 gives one character for each byte, so places in the two agree.
  return new TextDecoder("windows-1252").decode(bytes).replace(/\P{ASCII}{2,}/gu, (run, start: number) => {
    const text = utf8.decode(bytes.subarray(start, start + run.length));
    return text.includes("\ufffd") ? run : text;
  });
}

/** Throws, with the cause, if the bytes are not text. */
export function decodeText(bytes: Uint8Array): DecodedText {
  const marked = markedEncoding(bytes);
  let decoded: DecodedText;
  try {
    decoded = { text: new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes), guessed: false };
  } catch {
    if (marked) throw new Error("it is damaged UTF-16, perhaps cut short");
    decoded = { text: withWindows1252(bytes), guessed: true };
  }
  if (decoded.text.includes("\0")) throw new Error("it is not a text file");
  return decoded;
}
