// Tells apart the configurations in a set of rows.

import { shortVariant } from "../../model/variants.js";
import { groupBy } from "../../support/collections.js";
import { asPowerOfTwo } from "../../support/wording.js";
import { display } from "./columns.js";
import { numberIn, type Row } from "./output-table.js";
import { LATER_DEFAULTS, SETTING_COLUMNS } from "./setting-columns.js";

/**
 * Copies the rows as they were asked for. t becomes Infinity if the table is one page, and sizes that differ only by
 * rounding down to whole pages become the largest of them.
 */
export function asAsked(rows: Row[]): Row[] {
  const sizes: number[] = [];
  const sizeOf = (row: Row): number | undefined => {
    const [t, n] = [numberIn(row, "t") ?? Infinity, numberIn(row, "n")];
    const step = row.hashing === "split" ? t * Number(row.d) : t;
    return sizes.findLast((size) => size === n || (t !== n && size - (size % step) === n));
  };
  const largestFirst = rows.filter(({ n }) => typeof n === "number").sort((a, b) => Number(b.n) - Number(a.n));
  for (const row of largestFirst) if (sizeOf(row) === undefined) sizes.push(Number(row.n));
  return rows.map((row) => ({
    ...LATER_DEFAULTS,
    ...row,
    t: row.t === "n" || row.t === row.n ? Infinity : row.t,
    n: sizeOf(row) ?? null,
  }));
}

export function varies(rows: Row[], column: string): boolean {
  return rows.some((row) => (row[column] ?? null) !== (rows[0][column] ?? null));
}

export function groupRows(rows: Row[], columns: readonly string[]): Row[][] {
  return groupBy(rows, (row) => JSON.stringify(columns.map((column) => String(row[column] ?? null))));
}

/** Names a row by some of its columns, as in "choose-k k=2 t=n". */
export function labelOf(row: Row, columns: readonly string[], separator = " "): string {
  return columns
    .filter((column) => (row[column] ?? null) !== null)
    .map((column) => {
      const value =
        row[column] === Infinity
          ? "n"
          : (column === "failure_target" && asPowerOfTwo(Number(row[column]))) || display(undefined, row[column]);
      if (SETTING_COLUMNS[column]?.takesPatterns) return shortVariant(value);
      return SETTING_COLUMNS[column]?.choices || column === "design" ? value : `${column}=${value}`;
    })
    .join(separator);
}
