// Each WebAssembly module is compiled once. Every worker gets that one, so code that the browser has optimised for one
// of them is fast in the others too, and after a restart.

const compiled = new Map<string, Promise<WebAssembly.Module>>();

async function compile(url: string): Promise<WebAssembly.Module> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`status ${response.status}`);
  // A streamed module is compiled as it arrives, and the browser may keep its machine code for the next visit. But
  // streaming is refused unless the host names the type exactly so, and some hosts do not know it.
  if (response.headers.get("content-type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}

/** After a failure, the next call tries again. */
export function compiledModule(url: string): Promise<WebAssembly.Module> {
  let module = compiled.get(url);
  if (!module) {
    module = compile(url);
    compiled.set(url, module);
    module.catch(() => compiled.delete(url));
  }
  return module;
}
