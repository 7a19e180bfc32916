import { clipped } from "./format.ts";
import { SYMBOL } from "./tokens.ts";

const AROUND_SYMBOLS = new RegExp(`(${SYMBOL})`, "u");

/** A term or a degree, with its symbols set apart as in the editor. */
export function Formula({ text, most = 400 }: { text: string; most?: number }) {
  const parts = clipped(text, most).split(AROUND_SYMBOLS);
  return (
    <code title={text.length > most ? clipped(text, 2000) : undefined}>
      {parts.map((part, index) => (index % 2 === 0 ? part : <span class="symbol">{part}</span>))}
    </code>
  );
}
