import load from "./glue.js";

export * from "./glue.js";

/** The module that lies beside this file. Node cannot fetch a file, so there it is read. */
async function shippedModule() {
  const url = new URL("./smalp_bg.wasm", import.meta.url);
  if (url.protocol !== "file:" || !globalThis.process?.versions?.node) return url;
  // Held in a variable, so that bundlers for the browser leave it alone.
  const files = "node:fs/promises";
  const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ files);
  return readFile(url);
}

export default async function init(source) {
  return load({ module_or_path: await (source?.module_or_path ?? source ?? shippedModule()) });
}
