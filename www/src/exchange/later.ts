// The way to the part of the page that a first visit does without.
import { computed } from "@preact/signals";
import { obstacleToWebAssembly } from "../engine/obstacles.ts";
import { texts } from "../project/store.ts";

/** Whether the program looks like a learned model. Only the full module can tell for sure. */
export const isModel = computed(() => /^[ \t]*model_target\(/m.test(texts.program.value));

const NOT_FETCHED =
  "Learning, prediction, workbooks and exports need a download the first time, and it failed. Connect, then reload the page.";

/** Throws, with words for the user, if it cannot be fetched. */
export async function later() {
  try {
    const part = await import("../learn/index.ts");
    await part.fetchModule();
    return part;
  } catch {
    throw new Error(obstacleToWebAssembly() ?? NOT_FETCHED);
  }
}
