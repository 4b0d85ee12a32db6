import { trialOf } from "../../dist/failure/methods/records-trial.js";
import { RecordsTally } from "../../dist/failure/tail/ladder.js";
import { plantedRates } from "../../dist/failure/tail/planted.js";
import { rateFrom } from "../../dist/failure/tail/rate.js";
import { measure } from "../../dist/simulation/run/measure.js";

/** The tail's counts from `trials` fills of a table, on this thread. */
export function countsOf({ items: _, ...counted }, trials) {
  const goal = { seed: "1", ...counted, kind: "records", trials };
  const tally = new RecordsTally(goal);
  const [values] = measure({ series: [goal], first: 0, step: 1, count: trials }, trialOf);
  for (const [trial, value] of values.entries()) tally.add(trial, value);
  return tally.counts;
}

export function upperEnd(counts, table) {
  return rateFrom(counts, table, plantedRates(table)).high;
}
