import { useEffect } from "preact/hooks";
import { background } from "../engine/engine.ts";
import { ExerciseForm } from "../exchange/ExerciseForm.tsx";
import { askForTable } from "../exchange/ImportForm.tsx";
import { openFiles } from "../exchange/open.ts";
import { chooseFiles } from "../exchange/read.ts";
import { saveProject, textSavers } from "../exchange/save.ts";
import { embed, share } from "../exchange/share.tsx";
import { exportAs } from "../jobs/transforms.ts";
import { readDocument } from "../project/document.ts";
import { encodeLink } from "../project/link.ts";
import { openNew, pageAddress } from "../project/navigation.ts";
import { isDark, largeType, theme } from "../project/preferences.ts";
import { current, edit, title } from "../project/store.ts";
import { Button } from "../ui/Button.tsx";
import { showDialog } from "../ui/Dialog.tsx";
import { Menu } from "../ui/Menu.tsx";
import { useWork } from "../ui/useWork.ts";
import { showDrafts, showExamples, showLessons } from "./library.tsx";

const fileActions = () => [
  { label: "New", act: () => openNew(readDocument({ program: "" })) },
  { label: "Open files…", act: () => chooseFiles(openFiles) },
  { label: "Import a table…", act: () => askForTable((files) => openFiles(files, "table")) },
  { label: "Save project", act: saveProject, apart: true },
  ...textSavers(),
  { label: "Export as Prolog", act: () => exportAs("prolog"), apart: true },
  { label: "Export as SMT-LIB", act: () => exportAs("smtlib") },
  { label: "Set an exercise…", act: () => showDialog("Set an exercise", <ExerciseForm />), apart: true },
  { label: "Embed in a page…", act: embed },
];

function Title() {
  useEffect(() => {
    document.title = title.value ? `${title.value} · smalp` : "smalp";
  }, [title.value]);
  return (
    <input
      class="title"
      aria-label="Title"
      placeholder="Untitled"
      maxLength={200}
      value={title.value}
      onInput={({ currentTarget }) => edit({ title: currentTarget.value })}
    />
  );
}

function Looks() {
  return (
    <>
      <Button
        look="quiet"
        label="Large type"
        pressed={largeType.value}
        act={() => {
          largeType.value = !largeType.value;
        }}
      >
        <span class="large-sign" />
      </Button>
      <Button
        look="quiet"
        label="Dark theme"
        pressed={isDark.value}
        act={() => {
          theme.value = isDark.value ? "light" : "dark";
        }}
      >
        <span class="theme-sign" />
      </Button>
    </>
  );
}

export function Header() {
  return (
    <header>
      <h1>smalp</h1>
      <Title />
      <nav aria-label="Open and save">
        <Button look="quiet" act={showLessons}>
          Lessons
        </Button>
        <Button look="quiet" act={showExamples}>
          Examples
        </Button>
        <Button look="quiet" act={showDrafts}>
          Drafts
        </Button>
        <Menu label="File" items={fileActions} />
      </nav>
      <Looks />
      <Button act={share}>Share</Button>
    </header>
  );
}

export function EmbeddedHeader() {
  const fragment = useWork(background, () => encodeLink(current.value), [current.value], 100);
  return (
    <header>
      <h1>smalp</h1>
      <span class="title">{title}</span>
      <a href={pageAddress() + (fragment ?? location.hash)} target="_blank" rel="noopener">
        Open in the playground
      </a>
    </header>
  );
}
