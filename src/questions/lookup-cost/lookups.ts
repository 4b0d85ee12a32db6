import type { LookupTotals } from "../../simulation/engine/lookups.js";
import type { Reached } from "../reach.js";

/** The value of one trial of `lookup-cost`. Its totals are 0 if the table failed before the load. */
export interface Lookups extends Reached, LookupTotals {
  /** The number of items that were looked up, if that is not `items`. */
  found?: number;
}

export const NO_LOOKUPS = { inFirstBucket: 0, pages: 0, probes: 0 };
