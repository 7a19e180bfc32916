// The page's end of a worker: calls as promises, and a fresh worker after a crash.
import leanModule from "lean/smalp_bg.wasm?url";
import type * as smalp from "smalp";
import { notify } from "../project/messages.ts";
import { compiledModule } from "./module.ts";
import { obstacleToWebAssembly, WORKER_FORBIDDEN } from "./obstacles.ts";
import type { Reply, Request } from "./protocol.ts";
// Inline, so that a worker can still be restarted after a new release has replaced the cached files.
import LeanWorker from "./worker.ts?worker&inline";

export type Package = typeof smalp;
export type Args<F> = F extends (...args: infer A) => unknown ? A : never;
export type Result<F> = F extends (...args: never[]) => infer R ? R : never;

/** Ends work whose job was replaced or whose worker is gone. Nobody is waiting for its result. */
export class Abandoned extends Error {}

/** A worker that has not answered for this long is taken for dead. The longest single call reads 64 MiB. */
const PATIENCE_MS = 60_000;

let lastId = 0;

export class Engine {
  /** Counts restarts. A job lives only in the generation that started it. */
  generation = 0;
  private worker?: Promise<Worker>;
  private waiting = new Map<number, { resolve: (value: unknown) => void; reject: (reason: Abandoned) => void }>();
  private watchdog?: ReturnType<typeof setTimeout>;

  /** Unless told otherwise it has the lean module, which lacks the functions that `learn/` uses. */
  constructor(
    private readonly moduleUrl = leanModule,
    private readonly EngineWorker = LeanWorker,
  ) {}

  call<Name extends keyof Package>(name: Name, ...args: Args<Package[Name]>): Promise<Result<Package[Name]>> {
    return this.ask(undefined, name, args) as Promise<Result<Package[Name]>>;
  }

  start(name: string, args: unknown[]): number {
    this.send({ type: "start", job: ++lastId, name, args });
    return lastId;
  }

  ask(job: number | undefined, name: string, args: unknown[]): Promise<unknown> {
    const call = ++lastId;
    if (this.waiting.size === 0) this.watch(PATIENCE_MS);
    this.send({ type: "call", call, job, name, args });
    return new Promise((resolve, reject) => this.waiting.set(call, { resolve, reject }));
  }

  /** Starts the worker, unless there is one. Nothing comes of it if the download fails. */
  wake(then?: (worker: Worker) => void): void {
    this.worker ??= this.spawn();
    this.worker.then(then).catch(() => {});
  }

  send(request: Request): void {
    this.wake((worker) => worker.postMessage(request));
  }

  /** Restarts the worker unless its next reply comes soon. */
  hurry(): void {
    if (this.waiting.size > 0) this.watch(3000);
  }

  private watch(ms: number): void {
    clearTimeout(this.watchdog);
    const expire = () => this.crashed("it did not answer");
    // A slow download is not the worker's fault, so the clock starts once there is a worker.
    this.worker?.then(
      () => {
        clearTimeout(this.watchdog);
        if (this.waiting.size > 0) this.watchdog = setTimeout(expire, ms);
      },
      () => {},
    );
  }

  private async spawn(): Promise<Worker> {
    try {
      const module = await compiledModule(this.moduleUrl);
      const worker = new this.EngineWorker();
      worker.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
      worker.onerror = (event) => {
        event.preventDefault();
        // A worker that was refused gives a bare event, where one that threw has a message.
        if (event.message) this.crashed(event.message);
        else this.reset("browser", WORKER_FORBIDDEN);
      };
      worker.postMessage({ type: "load", module } satisfies Request);
      return worker;
    } catch (error) {
      const refused = error instanceof DOMException && error.name === "SecurityError";
      const obstacle = obstacleToWebAssembly() ?? (refused ? WORKER_FORBIDDEN : undefined);
      if (obstacle) this.reset("browser", obstacle);
      else this.reset("engine", `The engine could not be loaded (${error}). Check the connection, then try again.`);
      throw error;
    }
  }

  private receive(reply: Reply): void {
    if ("crash" in reply) {
      this.crashed(reply.crash);
      return;
    }
    this.waiting.get(reply.call)?.resolve(reply.value);
    this.waiting.delete(reply.call);
    this.watch(PATIENCE_MS);
  }

  private crashed(cause: string): void {
    this.reset("engine", `The engine crashed (${cause}) and was restarted. Your work is safe; try again.`);
  }

  private reset(topic: "engine" | "browser", message: string): void {
    clearTimeout(this.watchdog);
    this.worker?.then((worker) => worker.terminate()).catch(() => {});
    this.worker = undefined;
    this.generation++;
    for (const { reject } of this.waiting.values()) reject(new Abandoned());
    this.waiting.clear();
    notify(topic, message);
  }
}

/** For what the user started: goals, traces and tuning. */
export const foreground = new Engine();

/** For checking and transforming texts, which must neither wait for a long job nor hold one up. */
export const background = new Engine();

/** Lets work end quietly when it is abandoned. */
export async function unlessAbandoned<T>(work: Promise<T>): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Abandoned) return undefined;
    throw error;
  }
}
