import { fillingWork } from "../simulation/engine/work.js";
import { CountTally, type Measure } from "../simulation/run/tally.js";

/** Tables that are filled until they fail. */
export const FILL: Measure = {
  trials: new URL("./fill-trial.js", import.meta.url),
  sharesStashes: true,
  work: (series) => fillingWork(series),
  tally: (goal) => new CountTally(goal),
};
