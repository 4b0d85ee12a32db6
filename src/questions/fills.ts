import { fillingWork } from "../simulation/engine/work.js";
import { CountTally, type Measure } from "../simulation/run/tally.js";

/** The measure of tables that are filled until they fail. */
export const FILL: Measure = {
  trial: "fill",
  sharesStashes: true,
  work: (series) => fillingWork(series),
  tally: (goal) => new CountTally(goal),
};
