/// <reference lib="esnext.disposable" />
import type load from "./glue.js";

export * from "./glue.js";

/** Loads the WebAssembly module: the one in this package, or else one from a URL, a response or bytes. */
export default function init(source?: Parameters<typeof load>[0]): ReturnType<typeof load>;
