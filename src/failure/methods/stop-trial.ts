import { createFiller } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { RateSeries } from "./method.js";

/** A trial's value is its stop: the number of items that went in before one did not, or `items` if all did. */
export const trialOf: TrialMaker<RateSeries> = ([series]) => {
  const { items, stash } = series;
  const fill = createFiller(series);
  return (key) => [fill(key, items, stash + 1)[stash] ?? items];
};
