// A lesson's text and its exercise, or an exercise that came in a link.
import examples from "virtual:examples";
import { type ComponentChildren, h } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { checkExercise, marking } from "../jobs/exercise.ts";
import type { Exercise } from "../project/document.ts";
import { openExample } from "../project/navigation.ts";
import { replace } from "../project/replace.ts";
import { exercise, lessonName, opening } from "../project/store.ts";
import { Cases } from "../results/Cases.tsx";
import { Button } from "../ui/Button.tsx";
import type { Example, Prose } from "./example.ts";
import { Pictures } from "./Pictures.tsx";

export const lessons = examples.filter(({ lesson }) => lesson);

const draw = (prose: Prose): ComponentChildren =>
  typeof prose === "string" ? prose : h(prose.tag, null, prose.children.map(draw));

/** Anybody's text, so the only form that it can take is `code`. */
function Words({ text }: { text: string }) {
  return <p class="words">{text.split("`").map((part, index) => (index % 2 === 0 ? part : <code>{part}</code>))}</p>;
}

function ExerciseBox({ exercise, example }: { exercise: Exercise; example?: Example }) {
  const marked = marking.value;
  const solution = example?.lesson?.solution;
  const next = example && lessons[lessons.indexOf(example) + 1];
  const box = useRef<HTMLElement>(null);
  useEffect(() => {
    if (marked) box.current?.querySelector(".solved, .unsolved")?.scrollIntoView({ block: "nearest" });
  }, [marked]);
  return (
    <section class="exercise block" aria-label="Exercise" ref={box}>
      <h3>Exercise</h3>
      <Words text={exercise.task} />
      {exercise.hint && (
        <details>
          <summary>Hint</summary>
          <Words text={exercise.hint} />
          {solution && (
            <Button act={() => replace(solution, "The solution has replaced your attempt.")}>Show the solution</Button>
          )}
        </details>
      )}
      <div class="row">
        <Button look={marked?.solved ? undefined : "primary"} act={() => checkExercise(exercise)}>
          Check
        </Button>
        {marked?.solved && next && (
          <Button look="primary" act={() => openExample(next.name)}>
            Next lesson
          </Button>
        )}
      </div>
      {marked && <p class={marked.solved ? "solved" : "unsolved"}>{marked.summary}</p>}
      {marked && !marked.solved && marked.report.cases.length > 0 && (
        <Cases label="Cases of the exercise" cases={marked.report.cases} worstFirst />
      )}
    </section>
  );
}

function Turn({ label, sign, to }: { label: string; sign: string; to?: Example }) {
  return (
    <Button look="quiet" label={label} off={!to} act={() => to && openExample(to.name)}>
      {sign}
    </Button>
  );
}

export function LessonPane() {
  const at = lessons.findIndex(({ name }) => name === lessonName.value);
  const example = lessons[at];
  const [folded, setFolded] = useState(false);
  const pane = useRef<HTMLElement>(null);
  useEffect(() => pane.current?.scrollTo(0, 0), [example]);
  if (!example && !exercise.value) return null;
  return (
    <aside class={folded ? "lesson folded" : "lesson"} aria-label="Lesson" ref={pane}>
      <div class="row lesson-head">
        <span class="muted grow">{example ? `Lesson ${at + 1} of ${lessons.length}` : "Your task"}</span>
        {example && <Turn label="Previous lesson" sign="←" to={lessons[at - 1]} />}
        {example && <Turn label="Following lesson" sign="→" to={lessons[at + 1]} />}
        <Button look="quiet" act={() => setFolded(!folded)}>
          {folded ? "Show" : "Hide"}
        </Button>
      </div>
      {example?.lesson && !folded && (
        <>
          <h2>{example.document.title}</h2>
          {example.lesson.text.map(draw)}
          {example.lesson.pictures.length > 0 && <Pictures connectives={example.lesson.pictures} />}
        </>
      )}
      {exercise.value && !folded && <ExerciseBox key={opening.value} exercise={exercise.value} example={example} />}
    </aside>
  );
}
