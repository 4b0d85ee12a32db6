import { Inserter, NOBODY } from "../../engine/inserter.js";
import { type Geometry, itemsAt } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import type { Key } from "../../model/keys.js";
import type { TrialMaker } from "../../run/measure.js";
import type { Series } from "../../run/series.js";
import { liveAt } from "../lived.js";
import type { Reached } from "../reach.js";

export type LookupSeries = Series & { load: number };

/** The totals of looking up each item in a slot once. They are 0 if the table failed before the load. */
export interface Lookups extends Reached {
  inFirstBucket: number;
  pages: number;
  probes: number;
  /** The items that were looked up, if not `items`. */
  found?: number;
}

/** A look-up reads the item's buckets in order, and each slot by slot, up to the one that holds it. */
function lookUpAll({ k, t }: Geometry, hash: BucketHash, occupants: Int32Array): Lookups {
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

const NO_LOOKUPS = { inFirstBucket: 0, pages: 0, probes: 0 };

/** Items in the stash are not looked up, so `found` says how many were. */
function afterChurn(series: LookupSeries, key: Key): Lookups {
  const { reached, table } = liveAt(series, key);
  if (!table) return { ...reached, ...NO_LOOKUPS };
  const totals = lookUpAll(series, new BucketHash(series, key), table.occupants);
  return { ...totals, ...reached, found: totals.items };
}

/** Without churn, one fill serves all the loads. */
export const trialOf: TrialMaker<LookupSeries> = (all) => {
  const [setup] = all;
  if (setup.churn) return (key) => all.map((series) => afterChurn(series, key));
  const targets = all.map(({ load, n }) => itemsAt(load, n));
  const rising = [...new Set(targets)].sort((a, b) => a - b);
  return (key) => {
    const table = new Inserter(setup, key);
    const hash = new BucketHash(setup, key);
    const found = new Map<number, Lookups>();
    let [stored, stashed] = [0, 0];
    for (const target of rising) {
      while (stored < target && stashed <= setup.stash) {
        if (table.insert(stored + stashed, false, stashed === setup.stash) === NOBODY) stored++;
        else stashed++;
      }
      if (stored === target) found.set(target, lookUpAll(setup, hash, table.occupants));
    }
    return targets.map((target) => found.get(target) ?? { items: stored, ...NO_LOOKUPS });
  };
};
