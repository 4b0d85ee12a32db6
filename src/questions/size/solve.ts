// The searches that need no trials. They run on a worker.
import { configurationKey } from "../../model/keys.js";
import { Estimator } from "../../rare/estimate.js";
import { canEstimate, itemsInStandIn, standInFor } from "../../rare/scaling.js";
import { meanHalfWidth } from "../../stats/intervals.js";
import { calculate } from "../failure/bounds.js";
import { type Request, Scale } from "./scale.js";

/** The rate of large witnesses in a table of n slots, by its items, as the mean of so many repeats. */
export interface Curve {
  n: number;
  /** `rates[i]` is for `first` + i items. Before that the rate is too small to matter, and past the end it is 1. */
  first: number;
  rates: number[];
  repeats: number;
}

/** What the interval adds to the part that planting gives, which hardly varies. */
const SMALL_MARGIN = 1.03;

export function byBound(request: Request): number | undefined {
  return new Scale(request).firstSafe((table) => calculate(table) <= request.target);
}

/** How far above the pilot's rate the upper end of `repeats` fresh ones may lie, nine times in ten. */
function marginFor(rate: number, pilotRepeats: number, repeats: number): number {
  // The relative spread of a repeat grows with the square root of its stages.
  const spread = 0.15 * Math.sqrt(-Math.log2(rate));
  const relative = meanHalfWidth(spread, repeats);
  return Math.exp(relative + relative ** 2 + 1.3 * spread * Math.sqrt(1 / pilotRepeats + 1 / repeats));
}

/** Small witnesses are planted afresh for each table. Large ones are read from the curve, at the same load. */
export function byCurve(request: Request, curve: Curve, target: number, repeats: number): number | undefined {
  return new Scale(request).firstSafe((table) => {
    if (!canEstimate(table)) return calculate(table) <= target;
    const items = (itemsInStandIn(table, table.items) * curve.n) / standInFor(table).n;
    const at = (count: number): number => (count < curve.first ? 0 : (curve.rates[count - curve.first] ?? 1));
    const rate = at(Math.floor(items)) ** (1 - (items % 1)) * at(Math.ceil(items)) ** (items % 1);
    const large = items > 0 && rate > 0 ? rate * marginFor(rate, curve.repeats, repeats) : 0;
    if (large > target) return false;
    const key = configurationKey(`planting-${table.seed}`, table);
    return large + SMALL_MARGIN * new Estimator(table).small(key, table.items) <= target;
  });
}
