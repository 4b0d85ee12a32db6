import type { Geometry } from "../../model/geometry.js";
import { MAX_CANDIDATES } from "../../model/shape.js";
import { NOBODY } from "./inserter.js";
import type { Instance } from "./instance.js";

/** The totals of looking up, once, each item that is in a slot. */
export interface LookupTotals {
  items: number;
  inFirstBucket: number;
  pages: number;
  probes: number;
}

/** A look-up reads the item's buckets in order, and each slot by slot, up to the one that holds it. */
export function lookUpAll({ t }: Geometry, instance: Instance, occupants: Int32Array): LookupTotals {
  const totals = { items: 0, inFirstBucket: 0, pages: 0, probes: 0 };
  const pagesRead = new Int32Array(MAX_CANDIDATES);
  for (let slot = 0; slot < occupants.length; slot++) {
    if (occupants[slot] === NOBODY) continue;
    const slots = instance.candidates(occupants[slot]);
    let probes = 0;
    let pages = 0;
    for (let pageStart = -t, isFound = false; !isFound; probes++) {
      isFound = slots[probes] === slot;
      if (slots[probes] >= pageStart && slots[probes] < pageStart + t) continue;
      pageStart = slots[probes] - (slots[probes] % t);
      pagesRead[pages] = pageStart;
      let earlier = 0;
      while (pagesRead[earlier] !== pageStart) earlier++;
      if (earlier === pages) pages++;
    }
    totals.items++;
    totals.probes += probes;
    totals.pages += pages;
    if (probes <= instance.bucketSizes(occupants[slot])[0]) totals.inFirstBucket++;
  }
  return totals;
}
