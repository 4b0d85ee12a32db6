// What the tests of a file share. Each passes ideal hashes all but about once in 10,000 files.

import { spansOf } from "../../../model/geometry.js";
import { isAligned } from "../../../model/variants.js";
import { grouped } from "../../../support/wording.js";
import type { UserFile } from "../file/user-file.js";

export const LOG_FALSE_ALARM = Math.log(1e-4);

export interface Symptom {
  text: string;
  remedy: string;
  /** A key that repeats is no fault of the hash function. */
  timesOfKey?: number;
  /** The call is likelier to be wrong than the hash, so this stands in the place of an accusation. */
  isMistake?: boolean;
  /** It does harm whatever the verdict, so its note has the remedy too. */
  standsAlone?: boolean;
}

/** A file's rows, by the span that each bucket lies in: which bucket it is, or for paged tables which page. */
export interface Evidence extends UserFile {
  rows: Int32Array;
  spans: number;
  spanNoun: "bucket" | "page";
  spanOf(item: number, bucket: number): number;
}

export function evidenceOf(file: UserFile): Evidence {
  const { given, items } = file;
  const { d, n } = given.geometry;
  const rows = given.rows(items);
  const spans = spansOf(given.geometry);
  const [columnsPerBucket, perSpan] = [given.columns / d, n / spans / given.unit];
  const spanOf = (item: number, bucket: number): number =>
    (rows[item * given.columns + bucket * columnsPerBucket] / perSpan) | 0;
  return { ...file, rows, spans, spanNoun: isAligned(given.geometry) ? "bucket" : "page", spanOf };
}

/** By Chernoff's bound, for a count of rare events with this mean, in any of so many tests. */
export function isTooMany(count: number, mean: number, tests = 1): boolean {
  return count > mean && count - mean - count * Math.log(count / mean) + Math.log(tests) < LOG_FALSE_ALARM;
}

export function about(expected: number): string {
  return expected < 0.5 ? "hardly any" : `about ${grouped(expected)}`;
}
