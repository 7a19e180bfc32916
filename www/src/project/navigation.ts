// Which document is open. Each has an entry in the tab's history, so Back and reload both return to it.
import examples from "virtual:examples";
import { adopt, flush, saveNow } from "./autosave.ts";
import { type Document, readDocument, sameWork } from "./document.ts";
import { type Draft, listDrafts, readDraft } from "./drafts.ts";
import { decodeLink } from "./link.ts";
import { notify } from "./messages.ts";
import { embedded } from "./preferences.ts";

const EXAMPLE = "#example=";

export const pageAddress = () => location.href.replace(/[?#].*/s, "");
export const findExample = (name: string | undefined) => examples.find((example) => example.name === name);

function leaveFor(fragment: string, draft?: Draft): void {
  flush();
  notify("link", undefined);
  notify("file", undefined);
  history.pushState({ draft: draft?.id }, "", pageAddress() + location.search + fragment);
}

export function openExample(name: string): void {
  const example = findExample(name);
  if (!example) return;
  leaveFor(EXAMPLE + name);
  adopt(example.document);
}

export function openDraft(draft: Draft): void {
  leaveFor("", draft);
  adopt(draft.document, draft);
}

/** Opens a document that has no address, such as one from a file, as a new draft. */
export function openNew(document: Document): void {
  leaveFor("");
  adopt(document);
  saveNow();
}

function openLatest(): void {
  const [latest] = embedded ? [] : listDrafts();
  if (latest) history.replaceState({ draft: latest.id }, "");
  adopt(latest?.document ?? findExample("hotel")?.document ?? readDocument({ program: "" }), latest);
}

async function linked(fragment: string) {
  if (!fragment.startsWith(EXAMPLE)) return decodeLink(fragment);
  return findExample(fragment.slice(EXAMPLE.length)) ?? { problem: "This link names an example that does not exist." };
}

/** Opens what the address and its history entry name. Says whether that was somebody's link. */
export async function followAddress(): Promise<boolean> {
  const fragment = location.hash;
  const own = readDraft(String(history.state?.draft));
  const link = own ? undefined : await linked(fragment);
  if (fragment !== location.hash) return false;
  notify("link", link && "problem" in link ? link.problem : undefined);
  if (own) adopt(own.document, own);
  else if (link && "document" in link) {
    const twin = listDrafts().find((draft) => sameWork(draft.document, link.document));
    adopt(link.document, twin);
    return !fragment.startsWith(EXAMPLE);
  } else if (link) {
    // The entry stays without a draft, so that a reload reports the link again.
    openLatest();
    history.replaceState(null, "");
  } else openLatest();
  return false;
}

export function startNavigation(onLink: () => void): void {
  addEventListener("popstate", async () => {
    // By now the entry belongs to the next document, and saving the last one must not claim it.
    const [state, address] = [history.state, location.href];
    flush();
    if (history.state !== state || location.href !== address) history.replaceState(state, "", address);
    if (await followAddress()) onLink();
  });
}
