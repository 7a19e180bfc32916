// Links to the open document, and what to do when a link will not do.
import type { Document } from "../project/document.ts";
import { encodeLink } from "../project/link.ts";
import { tell } from "../project/messages.ts";
import { pageAddress } from "../project/navigation.ts";
import { current } from "../project/store.ts";
import { showDialog } from "../ui/Dialog.tsx";
import { Lines } from "../ui/fields.tsx";
import { count } from "../ui/format.ts";
import { saveProject } from "./save.ts";

/** Several mail and chat programs cut a link that is longer than this. */
const SAFE_LINK_CHARACTERS = 2000;

const AS_FILE = [{ label: "Save as a file", act: saveProject }];

async function fragmentOf(document: Document): Promise<string | undefined> {
  const fragment = await encodeLink(document);
  if (!fragment) tell({ text: "This project is too large for a link.", warning: true, actions: AS_FILE });
  return fragment;
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

function caution(link: string): string | undefined {
  if (location.protocol === "file:") return "It names a file on this computer, so send the project as a file.";
  if (link.length <= SAFE_LINK_CHARACTERS) return undefined;
  return `At ${count(link.length, "character")} it is too long for some mail and chat programs.`;
}

export async function share(): Promise<void> {
  const shared = current.peek();
  const fragment = await fragmentOf(shared);
  if (!fragment) return;
  const link = pageAddress() + fragment;
  if (shared === current.peek()) history.replaceState(history.state, "", fragment);
  const done = (await copy(link)) ? "The link is copied." : "The link is in the address bar; copy it from there.";
  const warning = caution(link);
  tell(warning ? { text: `${done} ${warning}`, warning: true, actions: AS_FILE } : { text: done });
}

export async function embed(): Promise<void> {
  const fragment = await fragmentOf(current.peek());
  if (!fragment) return;
  const frame = document.createElement("iframe");
  const attributes = {
    src: `${pageAddress()}?embed${fragment}`,
    title: "smalp playground",
    width: "100%",
    height: "520",
  };
  for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
  showDialog(
    "Embed in a page",
    <>
      <p>Paste this into a course page. It shows a compact playground with the project as it stands.</p>
      <Lines code label="HTML" value={frame.outerHTML} />
    </>,
  );
}
