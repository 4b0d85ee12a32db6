// The rows of `failure`.

import type { Layout } from "../../read/layout.js";
import { totalOf } from "../../read/trials.js";
import type { CountTally } from "../../run/tally.js";
import { rateInterval } from "../../stats/intervals.js";
import { significant } from "../../table/cells.js";
import { COMMON, COUNT, FRACTION } from "../../table/columns.js";
import { SETTING_COLUMNS, setupCells, withSettings } from "../../table/setting-columns.js";
import type { Row, Table } from "../../table/table.js";
import { perTrialRows } from "../per-trial.js";
import type { FailureSeries } from "./trial.js";

export type FailureGoal = FailureSeries & { trials: number };

const HEAD = { items: COMMON.items, stash: SETTING_COLUMNS.stash };
export const COLUMNS = withSettings(
  {
    ...HEAD,
    trials: COMMON.trials,
    failures: COUNT,
    failure_rate: FRACTION,
    failure_ci_low: FRACTION,
    failure_ci_high: FRACTION,
  },
  { without: ["stash"] },
);
const TRIAL_COLUMNS = withSettings({ ...HEAD, trial: COMMON.trial, failed: COUNT }, { without: ["stash"] });

export const LAYOUTS: Layout[] = [
  {
    command: "failure",
    columns: COLUMNS,
    marks: ["failure_rate"],
    required: ["t", "items", "failure_rate", "failure_ci_high"],
  },
  {
    command: "failure",
    columns: TRIAL_COLUMNS,
    marks: ["failed"],
    required: ["t", "items", "trial", "failed"],
    trials: { keys: ["items"], value: "failed", summarize: (values) => rateCells(totalOf(values), values.length) },
  },
];

export function rateCells(failures: number, trials: number): Row {
  const [low, high] = rateInterval(failures, trials);
  // Near 1 the interval lies in digits that are usually rounded away.
  const more = 1 - low < 1e-4 ? 6 : 0;
  return {
    trials,
    failures,
    failure_rate: significant(failures / trials, 9 + more),
    failure_ci_low: significant(low, 7 + more),
    failure_ci_high: significant(high, 7 + more),
  };
}

export function failureRow({ goal, moments, trials }: CountTally<FailureGoal>): Row {
  return { ...setupCells(goal), items: goal.items, ...rateCells(moments.sum, trials) };
}

export function trialTable(tallies: CountTally<FailureGoal>[]): Table {
  return { columns: TRIAL_COLUMNS, rows: perTrialRows(tallies, (failed, { items }) => ({ items, failed })) };
}
