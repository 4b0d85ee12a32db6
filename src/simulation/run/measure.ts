import { configurationKey, type Key, trialKey } from "../../model/keys.js";
import type { Series, TrialValue } from "./series.js";

/** A block is the trials first, first + step, … of some series that one fill answers together. */
export interface Block<Asked extends Series = Series> {
  series: Asked[];
  first: number;
  step: number;
  count: number;
}

/** Given some series, this returns a function that runs one trial, and gives a value for each series. */
export type TrialMaker<Asked extends Series> = (series: Asked[]) => (key: Key, trial: number) => TrialValue[];

/** Runs a block on this thread, and returns for each of its series the values of its trials. */
export function measure<Asked extends Series>(
  { series, first, step, count }: Block<Asked>,
  trialOf: TrialMaker<Asked>,
): TrialValue[][] {
  const runTrial = trialOf(series);
  const configuration = configurationKey(series[0].seed, series[0]);
  const key = new Int32Array(4);
  const columns: TrialValue[][] = series.map(() => []);
  for (let index = 0; index < count; index++) {
    const trial = first + index * step;
    const values = runTrial(trialKey(configuration, trial, key), trial);
    for (let column = 0; column < values.length; column++) columns[column].push(values[column]);
  }
  return columns;
}
