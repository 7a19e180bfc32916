// A worker with the full module, and the copy of this part of the site that is kept for use offline.
import url from "full/smalp_bg.wasm?url";
import { Engine } from "../engine/engine.ts";
import { compiledModule } from "../engine/module.ts";
import { LATER_CACHE } from "./cache.ts";
import FullWorker from "./worker.ts?worker&inline";

/** The only engine that can learn, predict, read workbooks and export. */
export const full = new Engine(url, FullWorker);

/**
 * The service worker keeps what passes through it. But on a first visit these files may come before it is there,
 * and it never removes those of earlier releases.
 */
async function keepOffline(): Promise<void> {
  await navigator.serviceWorker.ready;
  const wanted = [import.meta.url, new URL(url, location.href).href];
  // Other copies of the site on this host share the cache.
  const folder = import.meta.url.replace(/[^/]*$/, "");
  const cache = await caches.open(LATER_CACHE);
  for (const file of wanted) {
    if (!(await cache.match(file))) await cache.add(file);
  }
  for (const kept of await cache.keys()) {
    if (kept.url.startsWith(folder) && !wanted.includes(kept.url)) await cache.delete(kept);
  }
}

/** Throws if the module cannot be had. */
export async function fetchModule(): Promise<void> {
  await compiledModule(url);
  // The single file holds all of it. Over plain HTTP, or with storage blocked, nothing can be kept.
  if (!url.startsWith("data:")) keepOffline().catch(() => {});
}
