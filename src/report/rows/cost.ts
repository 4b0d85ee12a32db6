// The rows of `insert-cost`.
import { abridge, groupBy, largest, smallest } from "../../model/collections.js";
import { describeShape } from "../../model/geometry.js";
import type { Goal } from "../../request/series.js";
import { passKey } from "../../run/measure.js";
import { COST_UNIT, Tally } from "../../run/tally.js";
import { describeHistogram } from "../../stats/histogram.js";
import { meanInterval } from "../../stats/intervals.js";
import { SETTINGS } from "../columns.js";
import { decimals, type Row, type Table } from "../table.js";
import { perTrialRows, setupCells } from "./setup.js";

type CostGoal = Extract<Goal, { kind: "cost" }>;

const PROBES = ["probes_mean", "probes_sd", "probes_p50", "probes_p99", "probes_max"];
const OTHERS = ["pages_mean", "kicks_mean", "load_reached"];
export const COST_COLUMNS = [
  ...[...SETTINGS, "window", "load", "trials", "trials_reached"],
  ...[...PROBES, "probes_ci_low", "probes_ci_high", ...OTHERS],
];

function allReached({ costs, trials }: Tally): boolean {
  return costs.probes.count === trials;
}

/** Costs are given only if every trial got there: the survivors alone would be the lucky tables. */
export function costRow(tally: Tally): Row {
  const { costs, trials, moments } = tally;
  const { load, window, n } = tally.goal as CostGoal;
  const head = { ...setupCells(tally.goal), window, load, trials, trials_reached: costs.probes.count };
  if (!allReached(tally)) return { ...head, load_reached: decimals(moments.min / n) };
  const mean = (units: number): number | null => decimals(units * COST_UNIT, 4);
  const [low, high] = meanInterval(costs.probes, 1 / COST_UNIT, Infinity);
  const spread = describeHistogram(costs.probeCounts);
  return {
    ...head,
    probes_mean: mean(costs.probes.mean),
    probes_sd: decimals(spread.sd, 4),
    probes_p50: spread.median,
    probes_p99: spread.p99,
    probes_max: spread.max,
    probes_ci_low: mean(low),
    probes_ci_high: mean(high),
    pages_mean: mean(costs.pages.mean),
    kicks_mean: mean(costs.kicks.mean),
  };
}

export function costTrialTable(tallies: Tally[]): Table {
  return {
    columns: [...SETTINGS, "window", "load", "trial", ...PROBES, ...OTHERS],
    rows: perTrialRows(tallies, ({ goal, values }, trial) => {
      const alone = new Tally(goal);
      alone.add(trial, values[trial]);
      return costRow(alone);
    }),
  };
}

/** Says, for each table, which loads it did not reach and which windows it did not finish. */
export function costNotes(tallies: Tally[]): string[] {
  const loadsOf = (some: Tally[]): string => abridge(some.map(({ goal }) => (goal as CostGoal).load));
  return groupBy(tallies, ({ goal }) => passKey(goal)).flatMap((pass) => {
    const name = describeShape(pass[0].goal);
    const missed = pass.filter((tally) => !allReached(tally));
    const cut = pass.filter((tally) => allReached(tally) && tally.costs.cutShort > 0);
    const notes: string[] = [];
    if (missed.length > 0) {
      const lowest = (smallest(missed.map(({ moments }) => moments.min)) / pass[0].goal.n).toFixed(5);
      const most = largest(missed.map(({ costs }) => costs.probes.count));
      const who = most === 0 ? "no trial" : `only ${most} of ${pass[0].trials} trials`;
      notes.push(`${name}: ${who} reached --load ${loadsOf(missed)}, so no costs are given; all reached ${lowest}`);
    }
    if (cut.length > 0) {
      notes.push(
        `${name}: some trials failed just past load ${loadsOf(cut)}, and their window ends there; see --window`,
      );
    }
    return notes;
  });
}
