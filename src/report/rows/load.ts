// The rows of `threshold` and `sweep`.
import { shapeOf } from "../../model/geometry.js";
import type { Tally } from "../../run/tally.js";
import { evaluate } from "../../stats/curve.js";
import { meanInterval } from "../../stats/intervals.js";
import { SETTINGS } from "../columns.js";
import { fitRows, type GroupFit } from "../fits.js";
import { type Paper, quotedLoad } from "../paper.js";
import { decimals, type Row, type Table } from "../table.js";
import { perTrialRows, type SetupCells, setupCells } from "./setup.js";
import { NO_THEORY, type TheoryCells, theoryCells } from "./theory.js";

type LoadCells = { trials: number } & Record<
  `load_${"mean" | "sd" | "ci_low" | "ci_high" | "min" | "max"}`,
  number | null
>;
export type ThresholdRow = SetupCells & LoadCells & TheoryCells;
export type SweepRow = ThresholdRow & { fit: number | null; paper: number | null };

export const THRESHOLD_COLUMNS = [
  ...SETTINGS,
  ...["trials", "load_mean", "load_sd", "load_ci_low", "load_ci_high", "load_min", "load_max"],
  ...["limit", "limit_error", "lower_bound", "lower_bound_tight"],
];
export const SWEEP_COLUMNS = [...THRESHOLD_COLUMNS, "fit", "paper"];

export function thresholdRow({ goal, moments, trials }: Tally): ThresholdRow {
  const load = (items: number): number | null => decimals(items / goal.n);
  const [low, high] = meanInterval(moments, 0, goal.n);
  const givesUp = goal.maxKicks !== null || goal.maxProbes !== null;
  return {
    ...setupCells(goal),
    trials,
    load_mean: load(moments.mean),
    load_sd: load(moments.sd),
    load_ci_low: load(low),
    load_ci_high: load(high),
    load_min: load(moments.min),
    load_max: load(moments.max),
    ...(givesUp ? NO_THEORY : theoryCells(shapeOf(goal))),
  };
}

export function sweepRows(tallies: Tally[], paper: Paper): { rows: SweepRow[]; fits: GroupFit[] } {
  const rows = tallies.map(thresholdRow);
  const fits = fitRows(rows, "load_mean");
  const fitted = new Map<Row, number | null>();
  for (const { fit, members } of fits) {
    if (fit.status === "ok") for (const { row, t } of members) fitted.set(row, decimals(evaluate(fit, t)));
  }
  return { rows: rows.map((row) => ({ ...row, fit: fitted.get(row) ?? null, paper: quotedLoad(paper, row) })), fits };
}

export function loadTrialTable(tallies: Tally[]): Table {
  return {
    columns: [...SETTINGS, "trial", "items", "load"],
    rows: perTrialRows(tallies, ({ goal, values }, trial) => {
      const items = values[trial] as number;
      return { items, load: decimals(items / goal.n, 10) };
    }),
  };
}
