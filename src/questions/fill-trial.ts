import { createFiller } from "../simulation/engine/strategies.js";
import type { TrialMaker } from "../simulation/run/measure.js";
import type { Series } from "../simulation/run/series.js";
import { largest } from "../support/collections.js";

/** A trial's value is the number of items in slots when the table failed. */
export const trialOf: TrialMaker<Series> = (all) => {
  const fill = createFiller(all[0]);
  const wanted = largest(all.map(({ stash }) => stash)) + 1;
  return (key) => {
    // n + wanted items cannot all fit, so a fill always ends with as many rejections as are wanted.
    const rejected = fill(key, all[0].n + wanted, wanted);
    return all.map(({ stash }) => rejected[stash] - stash);
  };
};
