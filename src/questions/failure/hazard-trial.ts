import { summedHazards } from "../../hazard/repeat.js";
import { idealTwin } from "../../hazard/scope.js";
import { Planter } from "../../rare/planting.js";
import { Random } from "../../rare/random.js";
import { DEEPEST } from "../../rare/range.js";
import type { TrialMaker } from "../../run/measure.js";
import { significant } from "../../table/cells.js";
import type { FailureSeries } from "./trial.js";

export interface HazardRepeat {
  /** The rate of small witnesses, as if inserts never gave up. */
  small: number;
  /** With a stash: the same with none, since each such witness uses up one place in it. */
  single?: number;
  /** As `summedHazards` gives them. */
  hazards: number[];
}

export const trialOf: TrialMaker<FailureSeries> = (all) => {
  const planter = new Planter(idealTwin(all[0]));
  return (key) =>
    all.map((series): HazardRepeat => {
      const { items, stash } = series;
      const planted = (room: number): number =>
        significant(planter.estimateAlone(items, room, new Random(key, items), DEEPEST), 8);
      const hazards = summedHazards(series, key).map((hazard) => significant(hazard, 6));
      return { small: planted(stash), ...(stash > 0 && { single: planted(0) }), hazards };
    });
};
