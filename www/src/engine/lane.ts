// Jobs in a worker, and lanes, where a new piece of work replaces the last and late replies go nowhere.
import { signal } from "@preact/signals";
import { Abandoned, type Args, type Engine, type Package, type Result, unlessAbandoned } from "./engine.ts";

/** Short enough that a slider's request, queued behind one slice, is still answered within a frame. */
export const SLICE_MS = 8;

type Kind = "query" | "trace" | "score" | "tune" | "model" | "plot" | "learn";
type Handle<K extends Kind> = Result<Package[K]>;

export class Job<K extends Kind> {
  private readonly id: number;
  private readonly generation: number;
  private freed = false;

  constructor(
    private readonly engine: Engine,
    kind: K,
    args: unknown[],
  ) {
    this.id = engine.start(kind, args);
    this.generation = engine.generation;
  }

  get alive(): boolean {
    return !this.freed && this.generation === this.engine.generation;
  }

  async call<M extends keyof Handle<K> & string>(name: M, ...args: Args<Handle<K>[M]>): Promise<Result<Handle<K>[M]>> {
    const value = this.alive && (await this.engine.ask(this.id, name, args));
    if (!this.alive) throw new Abandoned();
    return value as Result<Handle<K>[M]>;
  }

  /**
   * For a call that is made again and again. One more is always waiting in the worker, which would otherwise stand idle
   * while the page takes each reply. So the last call is made once too often, and must bear that.
   */
  ahead<M extends keyof Handle<K> & string>(name: M, ...args: Args<Handle<K>[M]>): () => Promise<Result<Handle<K>[M]>> {
    const ask = () => {
      const reply = this.call(name, ...args);
      // Nobody may come for it.
      reply.catch(() => {});
      return reply;
    };
    let next = ask();
    return () => {
      const reply = next;
      next = ask();
      return reply;
    };
  }

  free(): void {
    if (this.alive) this.engine.send({ type: "free", job: this.id });
    this.freed = true;
  }
}

/** One piece of work, with the jobs that it started. */
export class Task {
  private readonly jobs: { free(): void }[] = [];
  private cancelled = false;

  constructor(private readonly engine: Engine) {}

  /** Ends the work here if it has been replaced. */
  check(): void {
    if (this.cancelled) throw new Abandoned();
  }

  start<K extends Kind>(kind: K, ...args: Args<Package[K]>): Job<K> {
    this.check();
    const job = new Job(this.engine, kind, args);
    this.jobs.push(job);
    return job;
  }

  cancel(): void {
    this.cancelled = true;
    for (const job of this.jobs) job.free();
  }
}

export class Lane {
  readonly busy = signal(false);
  private task?: Task;

  constructor(private readonly engine: Engine) {}

  /** Cancels whatever the lane held. */
  begin(work: (task: Task) => Promise<void>): Promise<void> {
    this.task?.cancel();
    this.task = new Task(this.engine);
    return this.carryOn(work);
  }

  /** More work with the jobs of the current task. */
  async carryOn(work: (task: Task) => Promise<void>): Promise<void> {
    const task = this.task;
    if (!task) return;
    this.busy.value = true;
    try {
      await unlessAbandoned(work(task));
    } finally {
      if (this.task === task) this.busy.value = false;
    }
  }

  clear(): void {
    this.task?.cancel();
    this.task = undefined;
    this.busy.value = false;
  }
}

/** Wraps work so that requests made while it runs collapse into one more run. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let running = false;
  let again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    try {
      while (again) {
        again = false;
        await unlessAbandoned(work());
      }
    } finally {
      running = false;
    }
  };
}

/** Says yes at most once in each period, to keep redrawing from crowding out typing. */
export function every(ms: number): () => boolean {
  let last = performance.now();
  return () => {
    const due = performance.now() - last >= ms;
    if (due) last = performance.now();
    return due;
  };
}
