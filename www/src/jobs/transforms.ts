// Rewriting the program, and taking it to other systems.
import { signal } from "@preact/signals";
import type { Diagnostic, TextReport } from "smalp";
import { background, unlessAbandoned } from "../engine/engine.ts";
import { type Inputs, plainLineEnds } from "../project/document.ts";
import { tell } from "../project/messages.ts";
import { replace } from "../project/replace.ts";
import { allTexts, changedSince, projectOf } from "../project/store.ts";

/** What the last transformation had to say, and the texts that it left. */
export const transformed = signal<{ texts: Inputs; diagnostics: Diagnostic[] } | null>(null);

export async function transform(
  failure: string,
  work: (texts: Inputs) => Promise<TextReport>,
  use: (text: string, diagnostics: Diagnostic[]) => void,
) {
  const texts = allTexts.peek();
  const report = await unlessAbandoned(work(texts));
  if (!report) return;
  if (changedSince(texts, ["program"])) return tell({ text: `${failure} It was edited meanwhile.`, warning: true });
  if (report.text === null) tell({ text: `${failure} ${report.diagnostics[0]?.message ?? ""}`, warning: true });
  else use(plainLineEnds(report.text), report.diagnostics);
  // Places in a text that has just been rewritten would point at the wrong thing.
  const nowhere = changedSince(texts, ["program"]) && { line: null, column: null, from: null, to: null };
  transformed.value = { texts: allTexts.peek(), diagnostics: report.diagnostics.map((d) => ({ ...d, ...nowhere })) };
}

export const fuzzifyProgram = () =>
  transform(
    "The program could not be fuzzified.",
    ({ program }) => background.call("fuzzify", program),
    (program) => replace({ program }, "Each clause now has symbols to tune."),
  );

export const unfoldRule = (rule: number, guards = false): Promise<void> =>
  transform(
    "The rule could not be unfolded.",
    (texts) => background.call("unfold", projectOf(texts), rule, { guards }),
    (program, diagnostics) => {
      const offer = { label: "Unfold with guards", act: () => unfoldRule(rule, true) };
      if (diagnostics.some(({ help }) => help?.includes("unfolding with guards"))) {
        replace({ program }, `Rule ${rule} is unfolded, but its answers may change. Guards would keep them.`, [offer]);
      } else {
        replace({ program }, `Rule ${rule} is unfolded${guards ? " with guards" : ""}.`);
      }
    },
  );
