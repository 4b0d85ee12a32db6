import { PageCounter } from "../../engine/page-counter.js";
import { emptyTable } from "../../engine/strategies.js";
import type { TrialMaker } from "../../run/measure.js";
import { type CostSeries, measureCosts, windowAround } from "./windows.js";

export const trialOf: TrialMaker<CostSeries> = (all) => {
  const windows = all.map(({ load, window, n }) => windowAround(load, window, n));
  const pages = new PageCounter(all[0]);
  return (key) => measureCosts(emptyTable(all[0], key), pages, windows, all[0].stash);
};
