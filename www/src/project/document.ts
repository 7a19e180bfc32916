// What a link, a draft and a project file all hold. Keys may be added, but never renamed or removed.

export const TEXTS = ["program", "goal", "tests", "validation", "lattice", "similarity"] as const;
export type TextName = (typeof TEXTS)[number];
export type Texts = Record<TextName, string>;

/** All that a job reads, apart from the sliders. */
export interface Inputs extends Texts {
  best: boolean;
}

export const INPUTS = [...TEXTS, "best"] as const;

export const TEXT_LABELS: Texts = {
  program: "Program",
  goal: "Goal",
  tests: "Tests",
  validation: "Held out",
  lattice: "Lattice",
  similarity: "Similarity",
};

const VIEWS = ["answers", "tuning", "derivation", "tree", "model", "sets", "predict"] as const;
export type View = (typeof VIEWS)[number];

/** Symbols with their values, as text. */
export type Substitution = Record<string, string>;

export interface Exercise {
  task: string;
  hint: string;
  tests: string;
  /** The greatest total deviation that passes. */
  tolerance: number;
  /** Clauses that Check adds to the program, to try its rules on facts that the student has not seen. */
  given?: string;
  /** The one way to solve it. With `editing` the sliders do not count, and with `sliders` the texts must not change. */
  by?: "editing" | "sliders";
}

export interface Document extends Texts {
  title: string;
  set: Substitution;
  view: View;
  /** Whether Best answers is on. Off is stored as no key, as in the first release. */
  best?: true;
  /** Decimals to round degrees to when tuning. */
  round?: number;
  exercise?: Exercise;
  /** The folder name of the lesson that this started from. */
  lesson?: string;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Editors count a line end as one unit, and diagnostics have to agree with them. */
export const plainLineEnds = (text: string) => text.replace(/\r\n?/g, "\n");

function readText(data: Record<string, unknown>, key: string): string {
  const value = data[key] ?? "";
  if (typeof value !== "string") throw new Error(`its "${key}" is not text`);
  return plainLineEnds(value);
}

function readSet(data: unknown): Substitution {
  const entries = isRecord(data) ? Object.entries(data) : [];
  const usable = entries.filter(([name, value]) => name.startsWith("#") && ["string", "number"].includes(typeof value));
  // An implication and its conjunction are one symbol, and a connective's value may leave its sign out.
  return Object.fromEntries(
    usable.map(([given, value]) => {
      const name = given.replace(/^#(<-?|←)/, "#&");
      const sign = /^#([&|@])/.exec(name)?.[1];
      return [name, sign ? sign + String(value).replace(/^([&|@←]|<-?)+/, "") : String(value)];
    }),
  );
}

export function readExercise(data: Record<string, unknown>): Exercise {
  const { tolerance, given, by } = data;
  return {
    task: readText(data, "task"),
    hint: readText(data, "hint"),
    tests: readText(data, "tests"),
    tolerance: typeof tolerance === "number" && tolerance >= 0 ? tolerance : 0,
    ...(typeof given === "string" && given !== "" && { given: plainLineEnds(given) }),
    ...((by === "editing" || by === "sliders") && { by }),
  };
}

/** Takes what it knows from untrusted data. Throws where a text would otherwise be dropped without a word. */
export function readDocument(data: unknown): Document {
  if (!isRecord(data) || typeof data.program !== "string") throw new Error("it holds no program");
  const { round, exercise, lesson, title } = data;
  return {
    title: typeof title === "string" ? title.slice(0, 200) : "",
    ...(Object.fromEntries(TEXTS.map((name) => [name, readText(data, name)])) as Texts),
    set: readSet(data.set),
    view: VIEWS.find((view) => view === data.view) ?? "answers",
    ...(data.best === true && { best: true }),
    ...(typeof round === "number" && Number.isInteger(round) && round >= 0 && round <= 12 && { round }),
    ...(isRecord(exercise) && { exercise: readExercise(exercise) }),
    ...(typeof lesson === "string" && lesson !== "" && { lesson }),
  };
}

/** The document without its blank parts, as it is stored. */
export function storedForm(document: Document): Record<string, unknown> {
  const blank = (value: unknown) => value === "" || (isRecord(value) && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(document).filter(([key, value]) => key === "program" || !blank(value)));
}

/** Whether two documents hold the same work, whichever view is open. */
export function sameWork(a: Document, b: Document): boolean {
  const rest = (d: Document) => JSON.stringify([d.title, d.set, d.best, d.round, d.exercise, d.lesson]);
  return TEXTS.every((name) => a[name] === b[name]) && rest(a) === rest(b);
}

/** The title, or else the program's first line of code. */
export function nameOf(document: Document): string {
  return document.title || /^[^%\s:].{0,60}/m.exec(document.program)?.[0] || "Untitled";
}
