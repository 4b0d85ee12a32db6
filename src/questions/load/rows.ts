// The rows of `threshold` and `sweep`.

import { evaluate } from "../../math/stats/curve.js";
import { meanInterval } from "../../math/stats/intervals.js";
import { holds } from "../../math/theory/scope.js";
import { shapeOf } from "../../model/geometry.js";
import { fitRows, type GroupFit } from "../../results/curves/fits.js";
import { quotedLoad } from "../../results/curves/paper.js";
import { FIT } from "../../results/curves/rows.js";
import type { Layout } from "../../results/read/layout.js";
import { meanCells } from "../../results/read/trials.js";
import { decimals } from "../../results/rows/cells.js";
import { COMMON, NUMBER, type RowOf, SHARE } from "../../results/rows/columns.js";
import type { OutputTable, Row } from "../../results/rows/output-table.js";
import { type FillCells, setupCells, withSettings } from "../../results/rows/setting-columns.js";
import type { CountTally } from "../../simulation/run/tally.js";
import { perTrialRows } from "../per-trial.js";
import { NO_THEORY, THEORY_CELLS, theoryCells } from "../theory-cells.js";

/** An interval's end is any number, and not a share, since earlier releases wrote ends beyond 0 and 1. */
const END = { ...NUMBER, places: 5 } as const;
const MEASURED = {
  trials: COMMON.trials,
  load_mean: COMMON.load_mean,
  load_sd: { ...SHARE, spare: 9, label: "standard deviation of the load" },
  load_ci_low: END,
  load_ci_high: END,
  load_min: { ...SHARE, spare: 6, label: "least load of any trial" },
  load_max: { ...SHARE, spare: 6, label: "greatest load of any trial" },
  ...THEORY_CELLS,
} as const;
const COMPARED = { fit: FIT, paper: { ...NUMBER, spare: 17 } } as const;

export type ThresholdRow = FillCells & RowOf<typeof MEASURED, "trials" | "load_mean" | "load_min" | "load_max">;
export type SweepRow = ThresholdRow & RowOf<typeof COMPARED>;

const NO_CHURN = { without: ["churn"] } as const;

export const THRESHOLD_COLUMNS = withSettings(MEASURED, NO_CHURN);
export const SWEEP_COLUMNS = withSettings({ ...MEASURED, ...COMPARED }, NO_CHURN);
const TRIAL_COLUMNS = withSettings({ trial: COMMON.trial, items: COMMON.items, load: COMMON.load }, NO_CHURN);

export const LAYOUTS: Layout[] = [
  { command: "sweep", columns: SWEEP_COLUMNS, marks: ["load_mean"], rank: 1, required: ["t", "load_mean"] },
  {
    command: "sweep",
    columns: TRIAL_COLUMNS,
    marks: ["trial"],
    rank: -1,
    required: ["t", "trial", "load"],
    trials: { keys: [], value: "load", summarize: (values) => meanCells("load", values, 0, 1) },
  },
  // A summary whose load_mean was lost must not pass for theory or a curve.
  { command: "sweep", columns: SWEEP_COLUMNS, marks: ["trials"], rank: -2, required: ["t", "load_mean"] },
];

export function thresholdRow({ goal, moments, trials }: CountTally, columns?: string[]): ThresholdRow {
  const load = (items: number): number | null => decimals(items / goal.n);
  const stored = (items: number): number => Number(load(items));
  const [low, high] = meanInterval(moments, 0, goal.n);
  return {
    ...setupCells(goal),
    trials,
    load_mean: stored(moments.mean),
    load_sd: load(moments.sd),
    load_ci_low: load(low),
    load_ci_high: load(high),
    load_min: stored(moments.min),
    load_max: stored(moments.max),
    ...(holds("limit", goal) ? theoryCells(shapeOf(goal), columns) : NO_THEORY),
    ...(!holds("lowerBound", goal) && { lower_bound: null, lower_bound_tight: null }),
  };
}

export function sweepRows(tallies: CountTally[], columns?: string[]): { rows: SweepRow[]; fits: GroupFit[] } {
  const rows = tallies.map((tally) => thresholdRow(tally, columns));
  const fits = fitRows(rows, "load_mean");
  const fitted = new Map<Row, number | null>();
  for (const { fit, members } of fits) {
    if ("a" in fit) for (const { row, t } of members) fitted.set(row, decimals(evaluate(fit, t)));
  }
  return { rows: rows.map((row) => ({ ...row, fit: fitted.get(row) ?? null, paper: quotedLoad(row) })), fits };
}

export function trialTable(tallies: CountTally[]): OutputTable {
  return {
    columns: TRIAL_COLUMNS,
    rows: perTrialRows(tallies, (items, { n }) => ({ items, load: decimals(items / n, 10) })),
  };
}
