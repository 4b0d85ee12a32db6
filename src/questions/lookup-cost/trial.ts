import { itemsAt } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import type { Key } from "../../model/keys.js";
import { Inserter } from "../../simulation/engine/inserter.js";
import { type LookupTotals, lookUpAll } from "../../simulation/engine/lookups.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { Series } from "../../simulation/run/series.js";
import { liveAt } from "../lived.js";
import type { Reached } from "../reach.js";

export type LookupSeries = Series & { load: number };

/** The totals are 0 if the table failed before the load. */
export interface Lookups extends Reached, LookupTotals {
  /** The number of items that were looked up, if that is not `items`. */
  found?: number;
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
    const fill = { stored: 0, stashed: 0 };
    for (const target of rising) {
      table.fillSlots(fill, target, setup.stash);
      if (fill.stored === target) found.set(target, lookUpAll(setup, hash, table.occupants));
    }
    return targets.map((target) => found.get(target) ?? { items: fill.stored, ...NO_LOOKUPS });
  };
};
