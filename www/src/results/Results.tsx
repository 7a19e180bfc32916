import { useEffect, useRef } from "preact/hooks";
import { DerivationView } from "../derivation/DerivationView.tsx";
import { requests } from "../jobs/commands.ts";
import { edit, opening, view } from "../project/store.ts";
import { Tabs } from "../ui/Tabs.tsx";
import { Answers } from "./Answers.tsx";
import { Symbols } from "./Symbols.tsx";
import { TuningView } from "./TuningView.tsx";

const VIEWS = { answers: Answers, tuning: TuningView, derivation: DerivationView };
const TABS: { id: keyof typeof VIEWS; label: string }[] = [
  { id: "answers", label: "Answers" },
  { id: "tuning", label: "Tuning" },
  { id: "derivation", label: "Derivation" },
];

export function Results() {
  const pane = useRef<HTMLDivElement>(null);
  const chosen = view.value === "tree" ? "derivation" : view.value;
  const View = VIEWS[chosen];
  useEffect(() => {
    if (requests.value === 0 || !pane.current) return;
    pane.current.querySelector(".view")?.scrollTo(0, 0);
    const { top } = pane.current.getBoundingClientRect();
    if (top < 0 || top > innerHeight * 0.7) pane.current.scrollIntoView();
  }, [requests.value]);
  return (
    <div class="results" key={opening.value}>
      <Symbols />
      <div class="pane" ref={pane}>
        <Tabs label="Results" tabs={TABS} chosen={chosen} onChoose={(view) => edit({ view })}>
          <View />
        </Tabs>
      </div>
    </div>
  );
}
