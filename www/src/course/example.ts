import type { ImportOptions } from "smalp";
import type { Document } from "../project/document.ts";

/** A lesson's text as a tree, so that the page never has to parse markup. */
export type Prose = string | { tag: "p" | "code" | "pre" | "em" | "strong" | "ul" | "li"; children: Prose[] };

export interface Lesson {
  number: number;
  text: Prose[];
  /** Binary connectives to draw. */
  pictures: string[];
  /** What the solved document has in place of the starting one's. */
  solution: Partial<Pick<Document, "program" | "lattice" | "similarity" | "set">>;
}

export interface Example {
  name: string;
  summary: string;
  document: Document;
  lesson?: Lesson;
  /** For an example that starts from a table: its text, and how to import it. */
  table?: { text: string; options: ImportOptions };
}
