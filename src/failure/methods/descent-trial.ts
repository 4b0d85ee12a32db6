import { significant } from "../../results/rows/cells.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { Series } from "../../simulation/run/series.js";
import { Estimator } from "../witnesses/estimate.js";
import { rateAt } from "../witnesses/splitting.js";

export interface Descent {
  /** The rates of large witnesses: first for the most items that could fit, and then for one item fewer each time. */
  rates: number[];
  /** The run died out above the floor, so the rates that follow are unknown. */
  died: boolean;
}

/** A trial is one run of splitting, which goes on until its rate is below `floor`. */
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
