// The rows of `failure`.
import type { Goal } from "../../request/series.js";
import type { Tally } from "../../run/tally.js";
import { rateInterval } from "../../stats/intervals.js";
import { SETTINGS } from "../columns.js";
import { type Row, significant, type Table } from "../table.js";
import { perTrialRows, setupCells } from "./setup.js";

const HEAD = [...SETTINGS.filter((column) => column !== "stash"), "items", "stash"];
export const FAILURE_COLUMNS = [...HEAD, "trials", "failures", "failure_rate", "failure_ci_low", "failure_ci_high"];

function itemsOf(goal: Goal): number {
  return (goal as Extract<Goal, { kind: "failure" }>).items;
}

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

export function failureRow({ goal, moments, trials }: Tally): Row {
  return { ...setupCells(goal), items: itemsOf(goal), ...rateCells(moments.sum, trials) };
}

export function failureTrialTable(tallies: Tally[]): Table {
  return {
    columns: [...HEAD, "trial", "failed"],
    rows: perTrialRows(tallies, ({ goal, values }, trial) => ({
      items: itemsOf(goal),
      failed: values[trial] as number,
    })),
  };
}
