// Learning, while it goes on. It ends by opening the model, and closing its dialog abandons it.
import { useEffect, useRef, useState } from "preact/hooks";
import type { LearnOptions, LearnProgress, LearnReport } from "smalp";
import { Abandoned } from "../engine/engine.ts";
import { Lane, type Task } from "../engine/lane.ts";
import type { TextFile } from "../exchange/read.ts";
import { Button } from "../ui/Button.tsx";
import { closeDialog } from "../ui/Dialog.tsx";
import type { Trouble } from "../ui/Findings.tsx";
import { full } from "./engine.ts";
import { openLearned } from "./state.ts";

/** Nothing else waits for this worker, so a slice need only be short enough for the bar and for Stop. */
const SLICE_MS = 50;

const STAGES: Record<LearnProgress["stage"], string> = {
  reading: "Reading the table…",
  growing: "Choosing conditions…",
  tuning: "Tuning the rules…",
  scoring: "Scoring on held-out rows…",
  done: "Done.",
};

interface Props {
  file: TextFile;
  options: LearnOptions;
  fail: (troubles: Trouble[]) => void;
}

export function Learning({ file, options, fail }: Props) {
  const [{ stage, progress }, setProgress] = useState<LearnProgress>({ stage: "reading", progress: 0 });
  const stopping = useRef(false);
  const element = useRef<HTMLDivElement>(null);

  async function learn(task: Task): Promise<LearnReport | null> {
    const job = task.start("learn", file.text, options);
    for (;;) {
      const latest = await job.call("step", SLICE_MS);
      setProgress(latest);
      if (latest.stage === "done") return job.call("report");
      if (stopping.current) await job.call("stop");
    }
  }

  useEffect(() => {
    // On a phone, Stop would be below the dialog's edge.
    element.current?.scrollIntoView({ block: "nearest" });
    const lane = new Lane(full);
    lane.begin(async (task) => {
      try {
        const report = await learn(task);
        if (!report?.program) return fail(report?.diagnostics ?? []);
        closeDialog();
        openLearned(report, file);
      } catch (error) {
        if (!(error instanceof Abandoned)) throw error;
        task.check();
        fail([{ severity: "error", message: "The engine failed while learning. Try fewer rows or columns." }]);
      }
    });
    return () => lane.clear();
  }, []);

  function stop() {
    stopping.current = true;
  }

  return (
    <>
      <progress aria-label="Share of the learning done" value={progress} />
      <div class="row spread" ref={element}>
        <span class="muted">{stopping.current ? "Finishing the rules so far…" : STAGES[stage]}</span>
        <Button act={stop}>Stop with the rules so far</Button>
      </div>
    </>
  );
}
