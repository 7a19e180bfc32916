import { title } from "../project/store.ts";

/** Saves text as a file that is named after the document. */
export function download(ending: string, text: string, type = "text/plain"): void {
  const words = title
    .peek()
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? ["smalp"];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: `${type};charset=utf-8` }));
  link.download = words.join("-").slice(0, 60) + ending;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
