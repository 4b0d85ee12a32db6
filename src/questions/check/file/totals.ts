// The last row of a spreadsheet may sum up the others, and is then no item.
import type { UserFile } from "./user-file.js";

export function isTotalLabel(cell: string | null | undefined): boolean {
  return /^\s*(grand |sub-?)?(total|sum|count|mean|average)s?\b[\s:]*$/i.test(cell ?? "");
}

/**
 * Whether the last row, whose numbers are all valid, holds the sums or the count of the others. If not it is an item,
 * whatever its key. A sum of raw hashes is known only by its remainder, `modulo` the buckets.
 */
export function sumsUpTheRest({ given, items }: UserFile, modulo: number): boolean {
  const { columns } = given;
  const rows = given.rows(items);
  const sums = new Array<number>(columns).fill(0);
  for (let at = 0; at < (items - 1) * columns; at++) sums[at % columns] = (sums[at % columns] + rows[at]) % modulo;
  const last = [...rows.subarray((items - 1) * columns)];
  return (
    items > 1 &&
    (last.every((cell, column) => cell === sums[column]) || last.every((cell) => cell === (items - 1) % modulo))
  );
}
