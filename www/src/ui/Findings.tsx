import type { Diagnostic } from "smalp";
import { Finding } from "./Finding.tsx";

export type Trouble = Pick<Diagnostic, "severity" | "message"> & Partial<Diagnostic>;

const SHOWN = 10;

const isError = ({ severity }: Trouble) => severity === "error";

/** The first few problems with a table. Errors lead, so that no number of warnings can hide one. */
export function Findings({ diagnostics }: { diagnostics: Trouble[] }) {
  const ordered = [...diagnostics.filter(isError), ...diagnostics.filter((trouble) => !isError(trouble))];
  return (
    <div role="alert">
      {ordered.slice(0, SHOWN).map((diagnostic, index) => (
        <Finding key={index} {...diagnostic} place={diagnostic.line ? `Line ${diagnostic.line}` : ""} />
      ))}
      {ordered.length > SHOWN && <p class="muted">And {ordered.length - SHOWN} more.</p>}
    </div>
  );
}
