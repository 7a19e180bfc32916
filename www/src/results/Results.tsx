import type { ComponentType } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { isModel, later } from "../exchange/later.ts";
import { requests } from "../jobs/commands.ts";
import type { View } from "../project/document.ts";
import { edit, opening, view } from "../project/store.ts";
import { onDemand } from "../ui/onDemand.tsx";
import { usePane } from "../ui/Pane.tsx";
import { openPane } from "../ui/panes.ts";
import { Tabs } from "../ui/Tabs.tsx";
import { Answers } from "./Answers.tsx";
import { TuningView } from "./TuningView.tsx";

interface Tab {
  id: View;
  label: string;
  Content: ComponentType;
  /** Other values of the document's `view` that this tab shows. */
  also?: View[];
}

async function predictView(): Promise<ComponentType> {
  try {
    return (await later()).PredictView;
  } catch (error) {
    return () => <p class="invitation">{(error as Error).message}</p>;
  }
}

/** A new view is an entry here, and its name among the `VIEWS` of a document. */
const TABS: [Tab, ...Tab[]] = [
  { id: "answers", label: "Answers", Content: Answers },
  { id: "tuning", label: "Tuning", Content: TuningView },
  { id: "model", label: "Model", Content: onDemand(async () => (await import("../model/ModelView.tsx")).ModelView) },
  { id: "sets", label: "Sets", Content: onDemand(async () => (await import("../sets/SetsView.tsx")).SetsView) },
  {
    id: "derivation",
    label: "Derivation",
    Content: onDemand(async () => (await import("../derivation/DerivationView.tsx")).DerivationView),
    also: ["tree"],
  },
  { id: "predict", label: "Predict", Content: onDemand(predictView) },
];

function bringIntoView(pane: HTMLElement | null): void {
  if (!pane) return;
  pane.querySelector(".view")?.scrollTo(0, 0);
  const { top } = pane.getBoundingClientRect();
  if (top < 0 || top > innerHeight * 0.7) pane.scrollIntoView();
}

export function Results() {
  const pane = usePane();
  const element = useRef<HTMLDivElement>(null);
  const chosen = TABS.find(({ id, also }) => id === view.value || also?.includes(view.value)) ?? TABS[0];
  const offered = TABS.filter((tab) => tab.id !== "predict" || tab === chosen || isModel.value);
  useEffect(() => {
    if (requests.value === 0) return;
    openPane(pane.id);
    requestAnimationFrame(() => bringIntoView(element.current));
  }, [requests.value]);
  return (
    <div class="results" ref={element}>
      <Tabs label="Results" tabs={offered} chosen={chosen.id} onChoose={(view) => edit({ view })}>
        {!pane.folded && <chosen.Content key={opening.value} />}
      </Tabs>
    </div>
  );
}
