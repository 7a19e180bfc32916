import type { Severity } from "smalp";
import { clipped } from "./format.ts";

interface Props {
  severity: Severity;
  message: string;
  help?: string | null;
  place?: string;
  /** Goes to the place. */
  go?: () => void;
}

export function Finding({ severity, message, help, place, go }: Props) {
  return (
    <p class="finding">
      <strong class={severity}>{severity === "error" ? "Error" : "Warning"}</strong>{" "}
      {go ? (
        <button type="button" class="link" onClick={go}>
          {place}
        </button>
      ) : (
        <span class="muted">{place}</span>
      )}{" "}
      {clipped(message, 1000)} {help && <span class="help">{clipped(help, 1000)}</span>}
    </p>
  );
}
