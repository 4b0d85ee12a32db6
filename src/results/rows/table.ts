import type { Cell } from "./cells.js";
import type { Columns } from "./columns.js";

export type Row = Record<string, Cell>;

export interface Table {
  columns: Columns;
  /** May be long, and is then made afresh for each pass over it. */
  rows: Iterable<Row>;
  /** The user named the columns, so none may be folded away or left out. */
  isChosen?: boolean;
  /** What a terminal gets in its place, unless the user named the columns. */
  brief?: Table;
  /** The answer in words, if any. A terminal gets it first, and the shared settings last. */
  lead?: string;
  /** Lines for a terminal to show last, and whole, so that they can be pasted. */
  footer?: string[];
}

export function forPeople(table: Table): Table {
  return table.brief && !table.isChosen ? table.brief : table;
}

export function lazyRows(generate: () => Iterator<Row>): Iterable<Row> {
  return { [Symbol.iterator]: generate };
}

/** With just these columns, in their order, and null for what it lacks. */
export function completeRow(names: readonly string[], row: Row): Row {
  return Object.fromEntries(names.map((name) => [name, row[name] ?? null]));
}

export function numberIn(row: Row, column: string): number | undefined {
  const cell = row[column];
  return typeof cell === "number" ? cell : undefined;
}
