import { useEffect, useMemo, useState } from "preact/hooks";
import type { Engine } from "../engine/engine.ts";
import { Lane, type Task } from "../engine/lane.ts";

/** The latest result of work that starts again, `delay` ms after any of its inputs has changed. */
export function useWork<T>(engine: Engine, work: (task: Task) => Promise<T>, inputs: unknown[], delay = 0) {
  const lane = useMemo(() => new Lane(engine), [engine]);
  const [result, setResult] = useState<T | undefined>(undefined);
  useEffect(() => {
    const begin = () =>
      lane.begin(async (task) => {
        const value = await work(task);
        task.check();
        setResult(value);
      });
    const timer = setTimeout(begin, delay);
    return () => {
      clearTimeout(timer);
      lane.clear();
    };
  }, inputs);
  return result;
}
