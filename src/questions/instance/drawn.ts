// Draws an instance whose buckets come from a rule. It runs on a worker, as all of a user's code does.

import type { Key } from "../../model/draw.js";
import type { Geometry } from "../../model/geometry.js";
import { BucketDrawer } from "../../simulation/engine/bucket-drawer.js";

export interface DrawnItems {
  /** The slots of all the items, one after another, with ENDS_BUCKET set where a bucket ends. */
  slots: Int32Array;
  /** The number of slots of each item. */
  widths: Uint16Array;
}

export function drawItems(geometry: Geometry, key: Key, items: number): DrawnItems {
  const drawer = new BucketDrawer(geometry, key);
  const widths = new Uint16Array(items);
  let slots = new Int32Array();
  for (let item = 0, length = 0; item < items; length += widths[item++]) {
    widths[item] = drawer.next();
    if (length + widths[item] > slots.length) {
      const longer = new Int32Array(length + (items - item) * widths[item]);
      longer.set(slots);
      slots = longer;
    }
    slots.set(drawer.row.subarray(0, widths[item]), length);
  }
  return { slots, widths };
}
