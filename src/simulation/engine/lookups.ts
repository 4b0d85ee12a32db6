import type { Geometry } from "../../model/geometry.js";
import type { BucketHash } from "../../model/hash.js";
import { NOBODY } from "./inserter.js";

/** The totals of looking up, once, each item that is in a slot. */
export interface LookupTotals {
  items: number;
  inFirstBucket: number;
  pages: number;
  probes: number;
}

/** A look-up reads the item's buckets in order, and each slot by slot, up to the one that holds it. */
export function lookUpAll({ k, t }: Geometry, hash: BucketHash, occupants: Int32Array): LookupTotals {
  const totals = { items: 0, inFirstBucket: 0, pages: 0, probes: 0 };
  for (let slot = 0; slot < occupants.length; slot++) {
    if (occupants[slot] === NOBODY) continue;
    const slots = hash.candidates(occupants[slot]);
    let position = 0;
    while (slots[position] !== slot) position++;
    totals.items++;
    totals.probes += position + 1;
    if (position < k) totals.inFirstBucket++;
    for (let bucket = 0; bucket <= position; bucket += k) {
      let earlier = 0;
      while (((slots[earlier] / t) | 0) !== ((slots[bucket] / t) | 0)) earlier += k;
      if (earlier === bucket) totals.pages++;
    }
  }
  return totals;
}
