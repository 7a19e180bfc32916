// Files that are picked or dropped. They open as a new draft, so they never overwrite work.
import { type Document, readDocument, type TextName } from "../project/document.ts";
import { notify, tell } from "../project/messages.ts";
import { openNew } from "../project/navigation.ts";
import { current } from "../project/store.ts";
import { closeDialog } from "../ui/Dialog.tsx";
import { fetched } from "../ui/onDemand.tsx";
import { isModel, later } from "./later.ts";
import { readFile, refusal, TABLE_NAME, type TextFile } from "./read.ts";

type Kind = TextName | "project" | "table";

const KINDS: [RegExp, Kind][] = [
  [/\.json$/i, "project"],
  [TABLE_NAME, "table"],
  [/\bholdout\.test\b/i, "validation"],
  [/\.test\b|^tests?\./i, "tests"],
  [/\.lat\b/i, "lattice"],
  [/\.sim\b/i, "similarity"],
];

/** Cells from a spreadsheet have tabs between them, and unlike clauses do not end in a full stop. */
const looksLikeCells = (text: string) => /^[^%\n]*\S\t.*\n.*\S/m.test(text) && !/\.\s*(%.*)?$/m.test(text);

export const importTable = async (file: TextFile) => (await fetched(import("./ImportForm.tsx")))?.importTable(file);

/** A table that suits the open model is predicted. Any other is there to be learned from or imported. */
async function takeTable(file: TextFile): Promise<void> {
  const part = isModel.peek() ? await later().catch(() => undefined) : undefined;
  if (await part?.offerTable(file)) closeDialog();
  else importTable(file);
}

function kindOf({ name, text }: TextFile): Kind {
  const byName = KINDS.find(([pattern]) => pattern.test(name))?.[1];
  return byName ?? (/\.txt$/i.test(name) && looksLikeCells(text.slice(0, 4096)) ? "table" : "program");
}

/** A program starts a project of its own. Other texts join the one that is open. */
function assemble(found: Map<Kind, TextFile>, project?: Document): Document {
  const title = found.get("program")?.name.replace(/\.[^.]*$/, "");
  const base = project ?? (title === undefined ? current.peek() : { title });
  return readDocument({ ...base, ...Object.fromEntries([...found].map(([kind, { text }]) => [kind, text])) });
}

/** Each file is taken for what its name says, unless it was asked for as one kind. */
export async function openFiles(files: File[], asked?: Kind): Promise<void> {
  const found = new Map<Kind, TextFile>();
  const troubles: string[] = [];
  const doubts: string[] = [];
  let project: Document | undefined;
  for (const file of files) {
    try {
      const read = await readFile(file, asked === "table" || undefined);
      const kind = asked ?? kindOf(read);
      if (found.has(kind)) throw new Error(`${found.get(kind)?.name} is of the same kind`);
      if (kind === "project") project = readDocument(JSON.parse(read.text));
      if (kind !== "table" && read.note) doubts.push(read.note);
      found.set(kind, read);
    } catch (error) {
      troubles.push(refusal(file.name, error instanceof SyntaxError ? "it is not a project, or was cut short" : error));
    }
  }
  const table = found.get("table");
  found.delete("table");
  if (found.size > 0) {
    closeDialog();
    openNew(assemble(found, project));
    notify("encoding", doubts.join(" ") || undefined);
    tell({ text: `Opened ${[...found.values()].map(({ name }) => name).join(", ")}.` });
  }
  notify("file", troubles.join(" ") || undefined);
  if (table && asked) importTable(table);
  else if (table) takeTable(table);
  else if (found.size === 0 && troubles.length > 0) closeDialog();
}

export function startDropping(): void {
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    openFiles(files);
  });
  addEventListener("paste", ({ target, clipboardData }) => {
    const text = clipboardData?.getData("text/plain") ?? "";
    const typing = (target as Element).closest?.("input, textarea, .cm-editor");
    if (!typing && looksLikeCells(text.slice(0, 4096))) takeTable({ name: "Pasted cells", text });
  });
}
