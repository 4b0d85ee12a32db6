import { display } from "./columns.js";
import type { Table } from "./table.js";

export interface Condensed {
  /** The settings that all rows share, as name=value. */
  caption: string;
  /** The columns that are neither folded nor empty, with the length of their longest cell or name. */
  widths: Map<string, number>;
}

/** Trims a table for people. */
export function condense({ columns, rows }: Table): Condensed {
  const found = Object.keys(columns).map((name) => ({
    name,
    first: undefined as string | undefined,
    varies: false,
    width: 0,
  }));
  for (const row of rows) {
    for (const column of found) {
      const text = display(columns[column.name], row[column.name]);
      column.first ??= text;
      column.varies ||= text !== column.first;
      column.width = Math.max(column.width, text.length);
    }
  }
  const filled = found.filter(({ width }) => width > 0);
  const folded = filled.filter(({ name, varies }) => !varies && columns[name].folds);
  const shown = filled.filter((column) => !folded.includes(column));
  return {
    caption: folded.map(({ name, first }) => `${name}=${first}`).join("  "),
    widths: new Map(shown.map(({ name, width }) => [name, Math.max(width, name.length)])),
  };
}
