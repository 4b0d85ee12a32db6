import { createFiller } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { RateSeries } from "./method.js";

/** The value is how many items were taken in before one was not, of at most `items`. */
export const trialOf: TrialMaker<RateSeries> = ([series]) => {
  const { items, stash } = series;
  const fill = createFiller(series);
  return (key) => [fill(key, items, stash + 1)[stash] ?? items];
};
