import type { Columns } from "../rows/columns.js";

export type RawCell = string | number | null;

/** Takes a file's rows before their cells are understood. It hears only of the columns that it knows. */
export interface Sheet {
  readonly name: string;
  readonly known: Columns;
  /** Comes first, and again whenever the columns change. */
  header(columns: string[], line: number): void;
  record(cells: RawCell[], line: number): void;
}

/** Turns one format into a sheet. It is given pieces of whole lines, from the first. */
export interface Parser {
  push(text: string): void;
  end(): void;
}

/** "Load Mean" and "loadMean" are load_mean. */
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
