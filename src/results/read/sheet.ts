import type { Columns } from "../rows/columns.js";

export type RawCell = string | number | null;

/** Receives a file's rows before their cells are interpreted. It is given only the columns that it knows. */
export interface Sheet {
  readonly name: string;
  readonly known: Columns;
  /** This is called before the first record, and again whenever the columns change. */
  header(columns: string[], line: number): void;
  record(cells: RawCell[], line: number): void;
}

/** Feeds a sheet from text in one format. `push` is given runs of whole lines, starting with the file's first. */
export interface Parser {
  push(text: string): void;
  end(): void;
}

/** Normalises a heading, so that "Load Mean" and "loadMean" both become load_mean. */
export function columnName(heading: string): string {
  return heading
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replace(/[\s_-]+/g, "_")
    .toLowerCase();
}

export function countKnown({ known }: Sheet, headings: string[]): number {
  return headings.filter((heading) => Object.hasOwn(known, columnName(heading))).length;
}
