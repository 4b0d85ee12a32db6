// Tests whether the slots in a user's file are buckets of the variant that they say they built. A finding is a proof.

import type { Geometry } from "../../../model/geometry.js";
import { bucketSizesOf, bucketsOf, listedBuckets, shortVariant } from "../../../model/variants.js";
import { counted, grouped } from "../../../support/wording.js";
import type { UserFile } from "../file/user-file.js";

/** Says why some slots are no bucket, or returns undefined if they are one. It sorts the slots. */
type BucketTest = (slots: Int32Array) => string | undefined;

function bucketTestFor(geometry: Geometry): BucketTest {
  const { variant, k, t } = geometry;
  const { span, contiguous } = bucketsOf(variant, k, t);
  const listed = listedBuckets(geometry);
  const offsetsOf = (slots: Int32Array): string => slots.map((slot) => slot % t).join();
  const bucketAt = (_: unknown, row: number): string =>
    offsetsOf((listed as Int32Array).slice(row * k, (row + 1) * k).sort());
  const allowed = listed && new Set(Array.from({ length: listed.length / k }, bucketAt));
  return (slots) => {
    slots.sort();
    const [first, last] = [slots[0], slots[slots.length - 1]];
    for (let at = 1; at < slots.length; at++) if (slots[at] === slots[at - 1]) return "name one slot twice";
    if (contiguous && last - first >= k) return "are not neighbours";
    if (Math.floor(first / span) !== Math.floor(last / span))
      return span === t ? `cross the end of a page of ${t} slots` : `do not begin at a multiple of ${k}`;
    return allowed && !allowed.has(offsetsOf(slots)) ? "follow none of the patterns" : undefined;
  };
}

interface Misfit {
  item: number;
  firstColumn: number;
  size: number;
  reason: string;
}

/** Counts the rows with a bad bucket, and returns the first. `shift` is added to every slot. */
function misfitsIn({ given, items }: UserFile, shift: number): { count: number; first?: Misfit } {
  const rows = given.rows(items);
  const test = bucketTestFor(given.geometry);
  const buckets = bucketSizesOf(given.geometry).map((size) => new Int32Array(size));
  let first: Misfit | undefined;
  let count = 0;
  for (let item = 0; item < items; item++) {
    let firstColumn = 0;
    for (const slots of buckets) {
      for (let at = 0; at < slots.length; at++) slots[at] = rows[item * given.columns + firstColumn + at] + shift;
      const reason = test(slots);
      if (reason) {
        first ??= { item, firstColumn, size: slots.length, reason };
        count++;
        break;
      }
      firstColumn += slots.length;
    }
  }
  return { count, first };
}

/** Returns the evidence and the remedy, if some bucket is not one of the variant's. */
export function badLayoutIn(file: UserFile): string | undefined {
  const { given, items, noun, names, shifts } = file;
  const { variant, k, t } = given.geometry;
  // A bucket's number stands for aligned slots, which cannot be wrong. With k = 1 it is a slot's number too.
  if (noun === "bucket" && k > 1) return undefined;
  const { count, first } = misfitsIn(file, 0);
  if (!first) return undefined;
  const { item, firstColumn, size, reason } = first;
  const row = given.rows(items).subarray(item * given.columns);
  const slots = Array.from({ length: size }, (_, at) => row[firstColumn + at] - shifts[firstColumn + at]);
  const [{ line }] = names.of([item]);
  const found = `on line ${line}, the slots ${slots.join(", ")} ${reason}, so they are no bucket of ${shortVariant(variant)}`;
  const mayCountFromOne = !given.rows(items).includes(0) && misfitsIn(file, -1).count === 0;
  const remedy = mayCountFromOne
    ? "every row would be right if each slot were 1 lower, so print the slots from 0"
    : `mend how your code picks a bucket's slots, or check --k ${k} and --t ${t}`;
  return `${found} (${grouped(count)} of ${counted(items, "row")} ${count === 1 ? "has" : "have"} such a fault); ${remedy}`;
}
