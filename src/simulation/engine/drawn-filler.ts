// The exact filler for a variant whose buckets are drawn by a rule. The candidates go to the kernel as given rows.

import type { Geometry } from "../../model/geometry.js";
import { BucketDrawer, SLOT_BITS } from "./bucket-drawer.js";
import type { Filler } from "./fast-filler.js";
import { asSingleSlots, GivenCandidates } from "./given.js";
import { Witnesses } from "./witness.js";

/** The kernel needs two candidates for each item. */
const LEAST_WIDTH = 2;

/**
 * Finds the first `wanted` of `items` items that do not fit. `writeNext` writes the slots of one item after another into
 * `row`, and returns how many they are. A row that is shorter than the widest repeats a slot, which changes nothing.
 */
export function rejectedAmong(
  geometry: Geometry,
  items: number,
  wanted: number,
  row: Int32Array,
  writeNext: () => number,
): number[] {
  let given = new GivenCandidates(asSingleSlots(geometry, LEAST_WIDTH));
  let rows = given.rows(items, wanted);
  for (let item = 0; item < items; item++) {
    const width = writeNext();
    if (width > given.columns) {
      const [earlier, columns] = [rows.slice(0, item * given.columns), given.columns];
      given = new GivenCandidates(asSingleSlots(geometry, width));
      rows = given.rows(items, wanted);
      for (let at = 0; at < item * width; at++)
        rows[at] = earlier[Math.floor(at / width) * columns + Math.min(at % width, columns - 1)];
    }
    const { columns } = given;
    for (let column = 0; column < columns; column++)
      rows[item * columns + column] = row[column < width ? column : 0] & SLOT_BITS;
  }
  return new Witnesses(given).rejections(items, wanted);
}

export function drawnFiller(geometry: Geometry): Filler {
  return (key, limit, wanted) => {
    const drawer = new BucketDrawer(geometry, key);
    return rejectedAmong(geometry, limit, wanted, drawer.row, () => drawer.next());
  };
}
