// The tally and the rows of `lookup-cost`.

import { meanInterval } from "../../math/stats/intervals.js";
import { Moments } from "../../math/stats/moments.js";
import { isModule } from "../../model/module-names.js";
import type { Layout } from "../../results/read/layout.js";
import { meanCells } from "../../results/read/trials.js";
import { decimals } from "../../results/rows/cells.js";
import { COMMON, FRACTION, NUMBER, type RowOf } from "../../results/rows/columns.js";
import type { OutputTable, Row } from "../../results/rows/output-table.js";
import { type SetupCells, withSettings } from "../../results/rows/setting-columns.js";
import { perTrialRows } from "../per-trial.js";
import { LOAD_REACHED, REACH_COLUMNS, ReachTally } from "../reach.js";
import type { Lookups } from "./lookups.js";
import type { LookupSeries } from "./trial.js";

/** A trial's means are kept as whole multiples of this, so that their sums do not depend on order. */
const UNIT = 2 ** -32;

export class LookupTally extends ReachTally<LookupSeries & { trials: number }, Lookups> {
  readonly means = { inFirstBucket: new Moments(), pages: new Moments(), probes: new Moments() };

  protected countReached(totals: Lookups): void {
    for (const [name, moments] of Object.entries(this.means)) {
      moments.add(Math.round(totals[name as keyof typeof this.means] / (totals.found ?? totals.items) / UNIT));
    }
  }
}

const PAGES = { ...NUMBER, places: 4 } as const;
const FIRST = {
  first_bucket_share: { ...FRACTION, places: 4, label: "share of items in their first bucket" },
  pages_mean: { ...PAGES, label: "mean pages per look-up" },
} as const;
const LAST = {
  probes_mean: { ...NUMBER, places: 3, spare: 15, label: "mean probes per look-up" },
  load_reached: LOAD_REACHED,
} as const;
const OWN = { ...REACH_COLUMNS, ...FIRST, pages_ci_low: PAGES, pages_ci_high: PAGES, ...LAST } as const;

export type LookupCostRow = SetupCells & RowOf<typeof OWN, "load" | "trials" | "trials_reached">;

export const COLUMNS = withSettings(OWN, { edition: 2 });
const TRIAL_COLUMNS = withSettings({ load: COMMON.load, trial: COMMON.trial, ...FIRST, ...LAST }, { edition: 2 });

export const LAYOUTS: Layout[] = [
  { command: "lookup-cost", columns: COLUMNS, marks: ["first_bucket_share"], rank: 1, required: ["t", "load"] },
  {
    command: "lookup-cost",
    columns: TRIAL_COLUMNS,
    marks: ["trial", "first_bucket_share"],
    rank: 1,
    required: ["t", "load", "trial"],
    trials: { keys: ["load"], value: "pages_mean", summarize: (values) => meanCells("pages", values, 1, Infinity) },
  },
];

export function lookupRow({ cells, allReached, means, goal }: LookupTally): Row {
  if (!allReached) return cells;
  const mean = (units: number): number | null => decimals(units * UNIT, 6);
  const [low, high] = meanInterval(means.pages, 1 / UNIT, isModule(goal.variant) ? Infinity : goal.d / UNIT);
  return {
    ...cells,
    first_bucket_share: mean(means.inFirstBucket.mean),
    pages_mean: mean(means.pages.mean),
    pages_ci_low: mean(low),
    pages_ci_high: mean(high),
    probes_mean: mean(means.probes.mean),
  };
}

export function trialTable(tallies: LookupTally[]): OutputTable {
  return {
    columns: TRIAL_COLUMNS,
    rows: perTrialRows(tallies, (value, goal) => lookupRow(new LookupTally(goal).of(value))),
  };
}
