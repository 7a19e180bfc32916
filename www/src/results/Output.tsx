import { Button } from "../ui/Button.tsx";
import { download } from "../ui/download.ts";

/** A browser takes long to lay out more than this. */
const MOST_CHARACTERS = 100_000;

/** What the program has written. */
export function Output({ text }: { text: string }) {
  return (
    <section class="block" aria-label="Output">
      <h3>Output</h3>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard has to reach it to scroll it */}
      <pre class="output" tabIndex={0}>
        {text.slice(0, MOST_CHARACTERS)}
      </pre>
      {text.length > MOST_CHARACTERS && (
        <div class="row">
          <span class="muted">Only the start is shown.</span>
          <Button act={() => download(".txt", text)}>Save all output</Button>
        </div>
      )}
    </section>
  );
}
