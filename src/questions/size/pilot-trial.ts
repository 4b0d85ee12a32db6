import { createFiller } from "../../engine/strategies.js";
import { Estimator } from "../../rare/estimate.js";
import { rateAt } from "../../rare/splitting.js";
import type { TrialMaker } from "../../run/measure.js";
import type { Series } from "../../run/series.js";
import { significant } from "../../table/cells.js";

/** The rates of large witnesses, for the most items that could fit and then one fewer each, down to `floor`. */
export type CurveSeries = Series & { kind: "curve"; floor: number };
/** How many items were taken in before one was not, of at most `items`. */
export type StopSeries = Series & { kind: "stop"; items: number };

function curveTrial(series: CurveSeries): ReturnType<TrialMaker<CurveSeries>> {
  const estimator = new Estimator(series);
  return (key) => {
    const rates: number[] = [];
    let items = series.n + series.stash;
    for (const stage of estimator.stages(key)) {
      for (; items > stage.next; items--) rates.push(significant(rateAt(stage, items), 4));
      if (rateAt(stage, items) < series.floor) break;
    }
    return [rates.slice(0, rates.findLastIndex((rate) => rate > 0) + 1)];
  };
}

export const trialOf: TrialMaker<CurveSeries | StopSeries> = ([series]) => {
  if (series.kind === "curve") return curveTrial(series);
  const { items, stash } = series;
  const fill = createFiller(series);
  return (key) => [fill(key, items, stash + 1)[stash] ?? items];
};
