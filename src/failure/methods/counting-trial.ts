import { lifeFails } from "../../simulation/engine/life.js";
import { createFiller } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { largest } from "../../support/collections.js";
import type { RateSeries } from "./method.js";

/** A trial's value is 1 if the table failed at any time with its `items`, and 0 if it did not. */
export const trialOf: TrialMaker<RateSeries> = (all) => {
  if (all[0].churn) {
    const lives = all.map(lifeFails);
    return (key) => lives.map((fails) => Number(fails(key)));
  }
  const fill = createFiller(all[0]);
  const wanted = largest(all.map(({ stash }) => stash)) + 1;
  const limit = largest(all.map(({ items }) => items));
  const noFailure = all.map(() => 0);
  return (key) => {
    const rejected = fill(key, limit, wanted);
    if (rejected.length === 0) return noFailure;
    return all.map(({ stash, items }) => Number(stash < rejected.length && rejected[stash] < items));
  };
};
