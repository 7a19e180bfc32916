// Taking the project to other systems.
import { freshOutline, substitution } from "../jobs/outline.ts";
import { transform } from "../jobs/transforms.ts";
import { tell } from "../project/messages.ts";
import { projectOf } from "../project/store.ts";
import { download } from "../ui/download.ts";
import { later } from "./later.ts";

const FAILURE = "The program could not be exported.";

/** Prolog needs a value for every symbol, so it takes the sliders. SMT-LIB leaves the symbols to the solver. */
export async function exportAs(format: "prolog" | "smtlib"): Promise<void> {
  const part = await later().catch((error: Error) => tell({ text: `${FAILURE} ${error.message}`, warning: true }));
  if (!part) return;
  await transform(
    FAILURE,
    async (texts) => {
      await freshOutline();
      const set = format === "prolog" ? substitution.peek() : {};
      return part.full.call("exportProject", projectOf(texts), format, { set, best: texts.best });
    },
    (text) => download(format === "prolog" ? ".pl" : ".smt2", text),
  );
}
