import { later } from "../exchange/later.ts";
import { flush } from "../project/autosave.ts";
import { tell } from "../project/messages.ts";

function reload(): void {
  flush();
  location.reload();
}

/** Has the site kept for use offline. A new release takes over that copy, and the open page offers to reload. */
export async function keepOffline(): Promise<void> {
  try {
    const { serviceWorker } = navigator;
    let cached = serviceWorker.controller !== null;
    serviceWorker.addEventListener("controllerchange", () => {
      if (cached) tell({ text: "A new version of smalp is ready.", actions: [{ label: "Reload", act: reload }] });
      cached = true;
    });
    const registration = await serviceWorker.register("./sw.js");
    // A first registration has only just fetched the script.
    if (!registration.active) return;
    await registration.update();
    // Whoever comes back gets the rest of the site too.
    await later();
  } catch {
    // Without a connection, over plain HTTP or with storage blocked, the page works as it is.
  }
}
