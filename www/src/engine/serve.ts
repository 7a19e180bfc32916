// The package, behind messages. It works only when asked, a slice at a time, so the page sets the pace.
import type { Reply, Request } from "./protocol.ts";

type Methods = Record<string, (...args: unknown[]) => unknown>;

/** The JavaScript that goes with a WebAssembly module. */
interface Glue {
  default(source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
}

const jobs = new Map<number, Methods>();
let ready: Promise<unknown> | undefined;

function invoke(target: unknown, name: string, args: unknown[]): unknown {
  const method = (target as Methods | undefined)?.[name];
  if (!method) throw new Error(`the engine has no "${name}"`);
  return method.apply(target, args);
}

function answer(glue: Glue, request: Exclude<Request, { type: "load" }>): void {
  switch (request.type) {
    case "start":
      jobs.set(request.job, invoke(glue, request.name, request.args) as Methods);
      break;
    case "free":
      jobs.get(request.job)?.free?.();
      jobs.delete(request.job);
      break;
    case "call": {
      const target = request.job === undefined ? glue : jobs.get(request.job);
      postMessage({ call: request.call, value: invoke(target, request.name, request.args) } satisfies Reply);
    }
  }
}

export function serve(glue: Glue): void {
  addEventListener("message", async ({ data }: MessageEvent<Request>) => {
    try {
      if (data.type === "load") ready = glue.default({ module_or_path: data.module });
      await ready;
      if (data.type !== "load") answer(glue, data);
    } catch (error) {
      // Bad input never throws, so this is a trap or a lack of memory, and the instance cannot be trusted again.
      postMessage({ crash: String(error) } satisfies Reply);
    }
  });
  addEventListener("messageerror", () => postMessage({ crash: "it could not receive a message" } satisfies Reply));
}
