// Turns what a caller passes in place of a file into a source that the readers take.

import { fileURLToPath } from "node:url";
import { traitsNamed } from "../model/variants.js";
import { looksTransposed } from "../questions/check/file/transposed.js";
import type { Source } from "../results/read/source.js";
import { UsageError } from "../support/errors.js";
import type { CheckOptions } from "./options.js";

export type Path = string | URL;
/** A row is a list of an item's buckets, or an object such as { key, buckets } or { key, bucket_1, bucket_2 }. */
export type ItemRow = ArrayLike<number | bigint> | object;

function isPath(value: unknown): value is Path {
  return typeof value === "string" || value instanceof URL;
}

function pathOf(path: Path): string {
  if (typeof path === "string") return path;
  if (path.protocol === "file:") return fileURLToPath(path);
  throw new UsageError(`${path} is no file; save it to one, or pass its rows`);
}

function isList(row: ItemRow): row is ArrayLike<number | bigint> {
  return typeof (row as ArrayLike<number>).length === "number";
}

/** Writes a row as JSON, in which a big integer keeps all its digits. */
function jsonOf(row: object): string {
  return JSON.stringify(row, (_, value) => {
    if (ArrayBuffer.isView(value)) return Array.from(value as Int32Array);
    return typeof value === "bigint" ? `${value}` : value;
  });
}

/** Writes a row as a line of CSV. A key is quoted if it could be taken for anything but one cell. */
function csvOf(row: ArrayLike<unknown>): string {
  const isPlain = (cell: unknown): boolean => typeof cell !== "string" || /^[\w.+-]*$/.test(cell);
  return Array.from(row, (cell) => (isPlain(cell) ? cell : `"${`${cell}`.replaceAll('"', '""')}"`)).join();
}

/** Sets `options.d` where lists of plain numbers show it, so that no column of theirs is taken for keys. */
export function itemSource(items: Path | Iterable<ItemRow>, options: Partial<CheckOptions>): Source {
  if (isPath(items)) return pathOf(items);
  const lines: string[] = [];
  let width = 0;
  // Each row is written as it comes, since a generator may fill the same array or object again.
  for (const row of typeof items?.[Symbol.iterator] === "function" ? items : [undefined]) {
    if (typeof row !== "object" || row === null)
      throw new UsageError("the items are no file or list of rows; give a path, or rows such as [[130, 183], [7, 52]]");
    if (lines.length === 0 && isList(row) && typeof row[0] !== "string") width = row.length;
    lines.push(isList(row) ? csvOf(row) : jsonOf(row));
  }
  const areBuckets = traitsNamed(options.variant ?? "disjoint")?.isAligned && !looksTransposed(lines.length, width);
  const namesColumns = (options.buckets ?? options.key ?? options.match ?? undefined) !== undefined;
  if (areBuckets && width > 2 && !namesColumns) options.d ??= width;
  return { name: "items", text: lines.join("\n") };
}

export function resultSources(results: unknown): Source[] {
  const all = [results ?? []].flat();
  const paths = all.filter(isPath).map(pathOf);
  if (paths.length > 0 && paths.length < all.length)
    throw new UsageError("the results mix files and rows; give one kind");
  return paths.length > 0 ? paths : [{ name: "results", text: all.map((row) => JSON.stringify(row)).join("\n") }];
}
