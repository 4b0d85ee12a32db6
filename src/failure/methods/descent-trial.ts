import { significant } from "../../results/rows/cells.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { Series } from "../../simulation/run/series.js";
import { Estimator } from "../witnesses/estimate.js";
import { rateAt } from "../witnesses/splitting.js";

export interface Descent {
  /** Of large witnesses: for the most items that could fit, and then one fewer each. */
  rates: number[];
  /** The run died out above the floor, so the rates that follow are unknown. */
  died: boolean;
}

/** One run of splitting, down to a rate of `floor`. */
export const trialOf: TrialMaker<Series & { floor: number }> = ([series]) => {
  const estimator = new Estimator(series);
  return (key): Descent[] => {
    const rates: number[] = [];
    let [items, died] = [series.n + series.stash, false];
    for (const stage of estimator.stages(key)) {
      for (; items > stage.next; items--) rates.push(significant(rateAt(stage, items), 4));
      died = stage.next === 0;
      if (rateAt(stage, items) < series.floor) break;
    }
    return [{ rates: rates.slice(0, rates.findLastIndex((rate) => rate > 0) + 1), died }];
  };
};
