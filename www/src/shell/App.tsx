import { LessonPane } from "../course/LessonPane.tsx";
import { Editor, Editors } from "../editor/Editors.tsx";
import { busy, runGoal, stopWork, tunable, tuneProgram } from "../jobs/commands.ts";
import { embedded } from "../project/preferences.ts";
import { Results } from "../results/Results.tsx";
import { Button } from "../ui/Button.tsx";
import { dialog } from "../ui/Dialog.tsx";
import { EmbeddedHeader, Header } from "./Header.tsx";
import { Messages } from "./Messages.tsx";
import { Problems } from "./Problems.tsx";

function Commands() {
  return (
    <div class="commands">
      <div class="goal">
        <span aria-hidden="true">Goal</span>
        <Editor name="goal" />
      </div>
      <div class="buttons">
        <Button look={tunable.value ? undefined : "primary"} tip="Ctrl+Enter" act={runGoal}>
          Run
        </Button>
        <Button look={tunable.value ? "primary" : undefined} tip="Ctrl+Shift+Enter" act={tuneProgram}>
          Tune
        </Button>
        <Button off={!busy.value} act={stopWork}>
          Stop
        </Button>
      </div>
    </div>
  );
}

const OpenDialog = () => dialog.value;

export function App() {
  return (
    <div class="frame">
      {embedded ? <EmbeddedHeader /> : <Header />}
      <main>
        <LessonPane />
        <div class="work">
          <div class="texts">
            <Editors />
            <Problems />
          </div>
          <Commands />
          <Results />
        </div>
      </main>
      <Messages />
      <OpenDialog />
    </div>
  );
}
