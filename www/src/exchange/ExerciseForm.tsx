import { useState } from "preact/hooks";
import { current, edit } from "../project/store.ts";
import { Button } from "../ui/Button.tsx";
import { closeDialog } from "../ui/Dialog.tsx";
import { Lines } from "../ui/fields.tsx";
import { share } from "./share.tsx";

export function ExerciseForm() {
  const { exercise: earlier, tests } = current.peek();
  const [exercise, setExercise] = useState(earlier ?? { task: "", hint: "", tests, tolerance: 0 });
  const field = (name: "task" | "hint" | "tests") => ({
    value: exercise[name],
    set: (text: string) => setExercise((now) => ({ ...now, [name]: text })),
  });
  function finish(kept: typeof earlier) {
    edit({ exercise: kept, lesson: undefined });
    closeDialog();
    if (kept) share();
  }
  return (
    <>
      <p>Students start from the project as it stands, and Check scores their work on these cases.</p>
      <Lines label="Task" {...field("task")} />
      <Lines label="Hint" {...field("hint")} />
      <Lines code label="Cases to check, as in 0.6 -> warm(porto)." {...field("tests")} />
      <label class="choice">
        Greatest total deviation that passes
        <input
          type="number"
          min="0"
          step="any"
          defaultValue={exercise.tolerance}
          onInput={({ currentTarget }) =>
            setExercise({ ...exercise, tolerance: Math.max(0, currentTarget.valueAsNumber || 0) })
          }
        />
      </label>
      <div class="row">
        <Button look="primary" off={!exercise.task.trim() || !exercise.tests.trim()} act={() => finish(exercise)}>
          Copy the link
        </Button>
        {earlier && <Button act={() => finish(undefined)}>Remove the exercise</Button>}
      </div>
    </>
  );
}
