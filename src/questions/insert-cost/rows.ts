// The rows of `insert-cost`.

import { describeHistogram } from "../../math/stats/histogram.js";
import { meanInterval } from "../../math/stats/intervals.js";
import { describeShape } from "../../model/geometry.js";
import type { Layout } from "../../results/read/layout.js";
import { meanCells } from "../../results/read/trials.js";
import { decimals } from "../../results/rows/cells.js";
import { COMMON, COUNT, FRACTION, NUMBER, type RowOf } from "../../results/rows/columns.js";
import type { OutputTable, Row } from "../../results/rows/output-table.js";
import { type SetupCells, withSettings } from "../../results/rows/setting-columns.js";
import { perTrialRows } from "../per-trial.js";
import { byTable, LOAD_REACHED, loadsOf, REACH_COLUMNS, reachNotes } from "../reach.js";
import { COST_UNIT, CostTally } from "./tally.js";

const WINDOW = { ...FRACTION, folds: true, word: "all" } as const;
const END = { ...NUMBER, places: 1 } as const;
const PROBES = {
  probes_mean: { ...NUMBER, places: 1, label: "mean probes per insert" },
  probes_sd: { ...NUMBER, places: 1, spare: 12, label: "standard deviation of the probes" },
  probes_p50: { ...COUNT, spare: 13, label: "median probes per insert" },
  probes_p99: { ...COUNT, spare: 16, label: "99th percentile of the probes" },
  probes_max: { ...COUNT, spare: 11, label: "most probes of any insert" },
} as const;
const OTHERS = {
  pages_mean: { ...NUMBER, places: 2, spare: 17, label: "mean pages per insert" },
  kicks_mean: { ...NUMBER, places: 2, spare: 15, label: "mean kicks per insert" },
  load_reached: LOAD_REACHED,
} as const;
const WORST = {
  kicks_p99: { ...COUNT, spare: 9, label: "99th percentile of the kicks" },
  kicks_max: { ...COUNT, spare: 8, label: "most kicks of any insert" },
  pages_p99: { ...COUNT, spare: 9, label: "99th percentile of the pages" },
  pages_max: { ...COUNT, spare: 8, label: "most pages of any insert" },
} as const;

const OWN = {
  window: WINDOW,
  ...REACH_COLUMNS,
  ...PROBES,
  probes_ci_low: END,
  probes_ci_high: END,
  ...OTHERS,
} as const;

export type InsertCostRow = SetupCells &
  Omit<RowOf<typeof OWN & typeof WORST, "load" | "trials" | "trials_reached">, "window"> & { window: number | "all" };

export const COLUMNS = { ...withSettings(OWN), ...WORST };
const TRIAL_COLUMNS = {
  ...withSettings({ window: WINDOW, load: COMMON.load, trial: COMMON.trial, ...PROBES, ...OTHERS }),
  ...WORST,
};

export const LAYOUTS: Layout[] = [
  { command: "insert-cost", columns: COLUMNS, marks: ["probes_mean"], required: ["t", "load"] },
  {
    command: "insert-cost",
    columns: TRIAL_COLUMNS,
    marks: ["trial", "probes_mean"],
    required: ["t", "load", "trial"],
    trials: {
      keys: ["window", "load"],
      value: "probes_mean",
      summarize: (values) => meanCells("probes", values, -Infinity, Infinity),
    },
  },
];

export function costRow(tally: CostTally): Row {
  const head = { ...tally.cells, window: tally.goal.window };
  if (!tally.allReached) return head;
  const mean = (units: number): number | null => decimals(units * COST_UNIT, 4);
  // The interval is not cut off at one probe, since stored results have the plain one.
  const [low, high] = meanInterval(tally.probes, -Infinity, Infinity);
  const [spread, kicks, pages] = [tally.probeCounts, tally.kickCounts, tally.pageCounts].map(({ pairs }) =>
    describeHistogram(pairs),
  );
  return {
    ...head,
    probes_mean: mean(tally.probes.mean),
    probes_sd: decimals(spread.sd, 4),
    probes_p50: spread.median,
    probes_p99: spread.p99,
    probes_max: spread.max,
    probes_ci_low: mean(low),
    probes_ci_high: mean(high),
    pages_mean: mean(tally.pages.mean),
    kicks_mean: mean(tally.kicks.mean),
    ...(tally.hasAllCounts && {
      kicks_p99: kicks.p99,
      kicks_max: kicks.max,
      pages_p99: pages.p99,
      pages_max: pages.max,
    }),
  };
}

export function trialTable(tallies: CostTally[]): OutputTable {
  return {
    columns: TRIAL_COLUMNS,
    rows: perTrialRows(tallies, (value, goal) => costRow(new CostTally(goal).of(value))),
  };
}

/** Says, for each table, which loads it did not reach and which windows it did not finish. */
export function costNotes(tallies: CostTally[]): string[] {
  return byTable(tallies).flatMap((table) => {
    const cut = table.filter(({ allReached, cutShort }) => allReached && cutShort > 0);
    const note = `${describeShape(table[0].goal)}: some trials failed just past load ${loadsOf(cut)}, and their window ends there; see --window`;
    return [...reachNotes(table), ...(cut.length > 0 ? [note] : [])];
  });
}
