import { stashedLifeWeight } from "../../math/theory/life.js";
import { configurationKey, trialKey } from "../../model/keys.js";
import { isWalk } from "../../model/strategies.js";
import { significant } from "../../results/rows/cells.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { standIn, summedHazards } from "../hazard/repeat.js";
import { idealTwin } from "../hazard/scope.js";
import { Planter } from "../witnesses/planting.js";
import { Random } from "../witnesses/random.js";
import { DEEPEST } from "../witnesses/range.js";
import type { RateSeries } from "./method.js";

export interface HazardRepeat {
  /** The rate of small witnesses, as if inserts never gave up. */
  small: number;
  /** With a stash, this is the same rate for a table with none. Each such witness uses up one place in the stash. */
  single?: number;
  /** The summed hazards, as `summedHazards` gives them. */
  hazards: number[];
  /** With churn and a stash, this is the part of each hazard that comes from the fill and the first turnover. */
  busiest?: number[];
  /** A walk's repeat has this unless it is from an earlier release, which split walks by a fixed plan. */
  enriched?: true;
}

export const trialOf: TrialMaker<RateSeries> = (all) => {
  const planter = new Planter(idealTwin(all[0]));
  return (key, trial) =>
    all.map((series): HazardRepeat => {
      const { items, stash, churn } = series;
      const planted = (room: number): number => {
        const weigh = (confined: number): number => stashedLifeWeight({ ...series, stash: room }, confined);
        return significant(planter.estimateAlone(items, room, new Random(key, items), DEEPEST, weigh), 8);
      };
      const rounded = (sums: number[]): number[] => sums.map((sum) => significant(sum, 6));
      const readKey = series.readSlots ? trialKey(configurationKey(series.seed, standIn(series)), trial) : key;
      const { life, busiest } = summedHazards(series, readKey);
      const ofStash = stash > 0 && { single: planted(0), ...(churn && { busiest: rounded(busiest) }) };
      return {
        small: planted(stash),
        ...ofStash,
        hazards: rounded(life),
        ...(isWalk(series.strategy) && { enriched: true }),
      };
    });
};
