import { lifeWeight } from "../../math/theory/life.js";
import type { LoadedGeometry } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import { significant } from "../../results/rows/cells.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { Planter } from "../witnesses/planting.js";
import { Random } from "../witnesses/random.js";
import { DEEPEST } from "../witnesses/range.js";
import type { RateSeries } from "./method.js";

/**
 * Past this many slots, the other items hardly ever enlarge a small witness, and placing them would take most of the
 * time.
 */
export const LARGEST_WITH_REST = 1024;

/** One repeat of the planting that goes with the formula. */
export function plantedRate(table: LoadedGeometry, key: Key, planter = new Planter(table)): number {
  const { n, items, stash } = table;
  const random = new Random(key, items);
  return n <= LARGEST_WITH_REST && !table.churn
    ? planter.estimate(items, stash, random, DEEPEST)
    : planter.estimateAlone(items, stash, random, DEEPEST, (confined) => lifeWeight(table, confined));
}

/** A trial's value is the rate of small witnesses. The formula itself is not random, and so is no part of a trial. */
export const trialOf: TrialMaker<RateSeries> = (all) => {
  const planter = new Planter(all[0]);
  return (key) => all.map((series) => ({ small: significant(plantedRate(series, key, planter), 8) }));
};
