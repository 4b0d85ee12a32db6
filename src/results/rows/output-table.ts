import type { Cell } from "./cells.js";
import type { Columns } from "./columns.js";

export type Row = Record<string, Cell>;

export interface OutputTable {
  columns: Columns;
  /** The rows may be many, and are then made afresh for each pass over them. */
  rows: Iterable<Row>;
  /** The user named the columns, so none may be folded away or left out. */
  isChosen?: boolean;
  /** The user gave --brief, so the formats for people show only what a terminal would. */
  isBrief?: boolean;
  /** A shorter table that a terminal gets in place of this one, unless the user named the columns. */
  brief?: OutputTable;
  /** The answer in words. If there is one, a terminal shows it first, and the shared settings last. */
  lead?: string;
  /** Lines for a terminal to show last, and whole, so that they can be pasted. */
  footer?: string[];
}

export function forPeople(table: OutputTable): OutputTable {
  return table.brief && !table.isChosen ? table.brief : table;
}

export function lazyRows(generate: () => Iterator<Row>): Iterable<Row> {
  return { [Symbol.iterator]: generate };
}

/** Gives a row exactly these columns, in this order, with null for those that it lacks. */
export function completeRow(names: readonly string[], row: Row): Row {
  return Object.fromEntries(names.map((name) => [name, row[name] ?? null]));
}

export function numberIn(row: Row, column: string): number | undefined {
  const cell = row[column];
  return typeof cell === "number" ? cell : undefined;
}
