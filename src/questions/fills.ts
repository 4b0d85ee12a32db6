import { fillingWork } from "../simulation/engine/work.js";
import { CountTally, type Measure } from "../simulation/run/tally.js";

/** Tables that are filled until they fail. */
export const FILL: Measure = {
  trial: "fill",
  sharesStashes: true,
  work: (series) => fillingWork(series),
  tally: (goal) => new CountTally(goal),
};
