// A link's fragment is "#v1=" and then the unpadded base64url of the zlib stream of a document as JSON.
import { type Document, readDocument, storedForm } from "./document.ts";

export const MAX_UNPACKED_BYTES = 8 << 20;

/** Deflate expands about a thousand times at most, so a piece this size cannot overshoot the limit by much. */
const PIECE_BYTES = 1024;

export type Decoded = { document: Document } | { problem: string };

class TooLarge extends Error {}

/** The fragment for a document, or nothing if it would be too large to open. */
export async function encodeLink(document: Document): Promise<string | undefined> {
  const json = new Blob([JSON.stringify(storedForm(document))]);
  if (json.size > MAX_UNPACKED_BYTES) return undefined;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpack(data: string): Promise<string> {
  // Mail wraps long lines, and a sentence's full stop or bracket is easily copied along.
  const base64 = decodeURIComponent(data)
    .replace(/\s/g, "")
    .replace(/[.,;)>]{1,3}$/, "");
  const packed = Uint8Array.from(atob(base64.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= packed.length) return controller.close();
      controller.enqueue(packed.subarray(offset, offset + PIECE_BYTES));
      offset += PIECE_BYTES;
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let size = 0;
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    size += piece.value.length;
    if (size > MAX_UNPACKED_BYTES) {
      await reader.cancel();
      throw new TooLarge();
    }
    text += decoder.decode(piece.value, { stream: true });
  }
  return text + decoder.decode();
}

/** What a fragment holds, or nothing if it is not a link at all. Never throws. */
export async function decodeLink(fragment: string): Promise<Decoded | undefined> {
  const [, version, data = ""] = /^#v(\d+)(?:(?:=|%3D)(.*))?$/is.exec(fragment) ?? [];
  if (version === undefined) return undefined;
  if (Number(version) > 1) {
    return { problem: "This link was made by a later version of smalp. Reload while online to get that version." };
  }
  let json: unknown;
  try {
    json = JSON.parse(await unpack(data));
  } catch (error) {
    return error instanceof TooLarge
      ? { problem: "This link is too large: it unpacks to more than 8 MiB. Ask for the project as a file." }
      : { problem: "This link is damaged or was cut short, as mail and chat do to long ones. Ask for it again." };
  }
  try {
    return { document: readDocument(json) };
  } catch (error) {
    return { problem: `This link is damaged: ${(error as Error).message}.` };
  }
}
