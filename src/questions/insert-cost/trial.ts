import { createInserter } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { type CostSeries, measureChurn, measureCosts, windowAround } from "./windows.js";

export const trialOf: TrialMaker<CostSeries> = (all) => {
  const [setup] = all;
  if (setup.churn) return (key) => all.map((series) => measureChurn(series, key));
  const windows = all.map(({ load, window, n }) => windowAround(load, window, n));
  return (key) => measureCosts(createInserter(setup, key), windows, setup.stash);
};
