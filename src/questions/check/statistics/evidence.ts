// What the statistical tests of a file share. Each test wrongly accuses an ideal hash about once in 10,000 files.

import { spansOf } from "../../../model/geometry.js";
import { bucketSizesOf, isAligned } from "../../../model/variants.js";
import { sum } from "../../../support/collections.js";
import { grouped } from "../../../support/wording.js";
import type { UserFile } from "../file/user-file.js";

export const LOG_FALSE_ALARM = Math.log(1e-4);

export interface Symptom {
  text: string;
  remedy: string;
  /** This is set if the symptom is a repeated key, which is no fault of the hash function. */
  timesOfKey?: number;
  /** The flags are likelier to be wrong than the hash, so this symptom is reported in place of a verdict. */
  isMistake?: boolean;
  /** The symptom does harm whatever the verdict is, so its note always includes the remedy. */
  standsAlone?: boolean;
}

/** A file's rows, seen by the span that each bucket lies in. A span is an aligned bucket, or else a page. */
export interface Evidence extends UserFile {
  rows: Int32Array;
  spans: number;
  spanNoun: "bucket" | "page";
  spanOf(item: number, bucket: number): number;
}

export function evidenceOf(file: UserFile): Evidence {
  const { given, items } = file;
  const { n } = given.geometry;
  const rows = given.rows(items);
  const spans = spansOf(given.geometry);
  const sizes = bucketSizesOf(given.geometry);
  const firstColumns = sizes.map((_, bucket) => sum(sizes.slice(0, bucket)) / given.run);
  const perSpan = n / spans / given.unit;
  const spanOf = (item: number, bucket: number): number =>
    (rows[item * given.columns + firstColumns[bucket]] / perSpan) | 0;
  return { ...file, rows, spans, spanNoun: isAligned(given.geometry) ? "bucket" : "page", spanOf };
}

/** Whether `count` rare events are too many for their `mean`, in any of `tests` tests, by Chernoff's bound. */
export function isTooMany(count: number, mean: number, tests = 1): boolean {
  return count > mean && count - mean - count * Math.log(count / mean) + Math.log(tests) < LOG_FALSE_ALARM;
}

export function about(expected: number): string {
  return expected < 0.5 ? "hardly any" : `about ${grouped(expected)}`;
}
