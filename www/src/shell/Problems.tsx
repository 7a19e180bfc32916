import { reveal } from "../editor/binding.ts";
import { type Problem, problems } from "../jobs/problems.ts";
import { TEXT_LABELS } from "../project/document.ts";
import { notices } from "../project/messages.ts";
import { Batches } from "../ui/Batches.tsx";
import { Finding } from "../ui/Finding.tsx";

const SOURCES = { ...TEXT_LABELS, table: "Table", options: "" };

function Listed({ problem }: { problem: Problem }) {
  const { source, line, column, editor, from } = problem;
  const place = SOURCES[source] + (line === null ? "" : ` ${line}:${column ?? 1}`);
  return <Finding {...problem} place={place} go={editor && from !== null ? () => reveal(editor, from) : undefined} />;
}

export function Problems() {
  const troubles = Object.values(notices.value).filter(Boolean);
  const none = troubles.length + problems.value.length === 0;
  return (
    <section class={`problems ${none ? "none" : ""}`} aria-label="Problems" tabIndex={none ? undefined : 0}>
      {none && <p class="muted">No problems.</p>}
      {troubles.map((message) => (
        <Finding key={message} severity="warning" message={message} />
      ))}
      <Batches class="findings" size={20} items={problems.value}>
        {(problem) => <Listed problem={problem} />}
      </Batches>
    </section>
  );
}
