import { render } from "preact";
import { foreground, unlessAbandoned } from "./engine/engine.ts";
import { startDropping } from "./exchange/open.ts";
import { resumeView, startJobs } from "./jobs/commands.ts";
import { freshOutline } from "./jobs/outline.ts";
import { startAutosave } from "./project/autosave.ts";
import { followAddress, startNavigation } from "./project/navigation.ts";
import { startPreferences } from "./project/preferences.ts";
import { restoreEntry } from "./project/reload.ts";
import { App } from "./shell/App.tsx";
import { keepOffline } from "./shell/offline.ts";
import { startShortcuts } from "./shell/shortcuts.ts";
import "./styles/index.css";

startPreferences();
restoreEntry();
const linked = await followAddress();
startAutosave();
startNavigation(resumeView);
startJobs();
startDropping();
startShortcuts();
render(<App />, document.getElementById("app") as HTMLElement);
if (linked) resumeView();

// The second worker and the offline copy wait for the first check, and then need no download of their own.
if (await unlessAbandoned(freshOutline())) foreground.wake();
if (import.meta.env.MODE === "production") keepOffline();
