import { significant } from "../../results/rows/cells.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { Estimator } from "../witnesses/estimate.js";
import type { RateSeries } from "./method.js";

/** A trial's value is one repeat's estimate, in its parts. It is rounded, since the last digits of exp and log vary. */
export const trialOf: TrialMaker<RateSeries> = (all) => {
  const estimator = new Estimator(all[0]);
  const counts = all.map(({ items }) => items);
  return (key) =>
    estimator
      .estimates(key, counts)
      .map((parts) => Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, significant(part, 8)])));
};
