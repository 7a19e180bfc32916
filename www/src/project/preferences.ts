import { computed, effect, signal } from "@preact/signals";
import { isRecord } from "./document.ts";

const KEY = "smalp.preferences.v1";

/** Whether this is the compact playground for a frame in another page. */
export const embedded = new URLSearchParams(location.search).has("embed");

function stored(): Record<string, unknown> {
  try {
    const data: unknown = JSON.parse(localStorage.getItem(KEY) ?? "{}");
    return isRecord(data) ? data : {};
  } catch {
    return {};
  }
}

const initial = stored();

/** Without a choice, the system's theme is followed. */
export const theme = signal((["light", "dark"] as const).find((name) => name === initial.theme));
const systemQuery = matchMedia("(prefers-color-scheme: dark)");
const systemIsDark = signal(systemQuery.matches);
export const isDark = computed(() => (theme.value ? theme.value === "dark" : systemIsDark.value));

export const largeType = signal(initial.large === true);
export const solvedLessons = signal<unknown[]>(Array.isArray(initial.solved) ? initial.solved : []);

export function startPreferences(): void {
  systemQuery.addEventListener("change", ({ matches }) => {
    systemIsDark.value = matches;
  });
  effect(() => {
    const root = document.documentElement;
    root.classList.toggle("dark", isDark.value);
    root.classList.toggle("large", largeType.value);
    root.classList.toggle("embedded", embedded);
    const solved = [...new Set([stored().solved ?? [], solvedLessons.value].flat())];
    try {
      localStorage.setItem(KEY, JSON.stringify({ theme: theme.value, large: largeType.value, solved }));
    } catch {
      // They then last as long as the page. Autosave reports the trouble once there is work to lose.
    }
  });
}
