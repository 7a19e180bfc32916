import { render } from "preact";
import { unlessAbandoned } from "./engine/engine.ts";
import { startDropping } from "./exchange/open.ts";
import { resumeView, startJobs } from "./jobs/commands.ts";
import { freshOutline } from "./jobs/outline.ts";
import { startAutosave } from "./project/autosave.ts";
import { followAddress, startNavigation } from "./project/navigation.ts";
import { startPreferences } from "./project/preferences.ts";
import { App } from "./shell/App.tsx";
import { keepOffline } from "./shell/offline.ts";
import { startShortcuts } from "./shell/shortcuts.ts";
import "./styles/index.css";

startPreferences();
const linked = await followAddress();
startAutosave();
startNavigation(resumeView);
startJobs();
startDropping();
startShortcuts();
render(<App />, document.getElementById("app") as HTMLElement);
if (linked) resumeView();

// On a slow connection the engine comes first, and the offline copy is then made from the browser's cache.
if (import.meta.env.MODE === "production") unlessAbandoned(freshOutline()).then(keepOffline);
