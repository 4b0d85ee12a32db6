// The rows of `failure`.
import { equivalentSum } from "../../hazard/churn.js";
import { sum } from "../../model/collections.js";
import { estimateInterval } from "../../rare/interval.js";
import type { Layout } from "../../read/layout.js";
import { momentsOf } from "../../read/trials.js";
import type { Tally } from "../../run/tally.js";
import { decimals, significant } from "../../table/cells.js";
import { COMMON, COUNT, FRACTION, NUMBER, type RowOf, TEXT } from "../../table/columns.js";
import { SETTING_COLUMNS, type SetupCells, setupCells, withSettings } from "../../table/setting-columns.js";
import type { Row, Table } from "../../table/table.js";
import { poissonTail } from "../../theory/poisson.js";
import { perTrialRows } from "../per-trial.js";
import type { Answer } from "../question.js";
import { type Repeat, unsampledPart } from "./estimates.js";
import { FORMULA_MARGIN } from "./formula.js";
import { calculatedPart } from "./giving-up.js";
import type { HazardRepeat } from "./hazard-trial.js";
import type { RowMethod } from "./method-names.js";
import { estimateCells, methodCells, methodOf, rateCells } from "./methods.js";
import { boundNotes, rateNotes } from "./notes.js";
import type { FailureGoal } from "./trial.js";

export const RATE = {
  failure_rate: { ...FRACTION, label: "failure rate" },
  failure_ci_low: FRACTION,
  failure_ci_high: { ...FRACTION, label: "upper end of the failure rate" },
  method: { ...TEXT, folds: true, label: "method" },
  bits: { ...NUMBER, places: 2, spare: 7, label: "bits: −log₂ of the failure rate" },
  failure_bound: { ...FRACTION, label: "proved bound on the failure rate" },
} as const;
const { method, bits, failure_bound, ...COUNTED } = RATE;
/** With a stash it can pass 1. */
const LOAD = { ...COMMON.load, type: "number", spare: 5 } as const;
const HEAD = { items: COMMON.items, stash: SETTING_COLUMNS.stash };
const FIRST = { trials: COMMON.trials, failures: { ...COUNT, spare: 6 }, ...COUNTED } as const;
const LATER = { load: LOAD, method, bits, failure_bound, note: COMMON.note } as const;

export type FailureRow = SetupCells & { items: number; method: RowMethod } & RowOf<typeof FIRST & typeof LATER, "load">;

export const COLUMNS = withSettings({ ...HEAD, ...FIRST }, { without: ["stash"], added: LATER });
const TRIAL_COLUMNS = withSettings(
  { ...HEAD, trial: COMMON.trial, failed: COUNT },
  {
    without: ["stash"],
    added: { load: LOAD, method, estimate: NUMBER, small_witnesses: NUMBER, unsampled: NUMBER, hazard: NUMBER },
  },
);

function summarize(values: Float64Array, settings: Row): Row {
  if ((settings.method ?? "trials") === "trials") return rateCells(sum(values), values.length);
  const repeats = momentsOf(values);
  const [low, high] = estimateInterval(repeats);
  const ends = settings.method === "formula" ? { high: FORMULA_MARGIN * high } : { low, high };
  return estimateCells({ rate: repeats.mean, ...ends }, values.length);
}

/** The first release had only `failed`. */
export const LAYOUTS: Layout[] = [
  { command: "failure", columns: COLUMNS, marks: ["failure_rate"], required: ["t", "items"] },
  ...["estimate", "failed"].map((value) => ({
    command: "failure",
    columns: TRIAL_COLUMNS,
    marks: [value],
    required: ["t", "items", "trial", value],
    trials: { keys: ["items", "load", "method"], value, summarize },
  })),
];

export function keyCells(goal: FailureGoal): Row {
  const { items, n, shown } = goal;
  return { items, load: shown?.load ?? decimals(items / n), method: methodOf(goal) };
}

/** The rows' notes are also given apart, each once, since a terminal seldom has room for their column. */
export function failureSummary(tallies: Tally<FailureGoal>[]): Answer<Row[]> {
  const notes = new Set<string>();
  const rows = tallies.map((tally) => {
    const { goal } = tally;
    const cells = methodCells(tally);
    const onRate = rateNotes(tally, cells);
    for (const note of [...boundNotes(goal, true), ...onRate]) notes.add(note);
    const note = [...onRate, ...boundNotes(goal)].join("; ") || null;
    return { ...setupCells(goal), ...keyCells(goal), ...cells, note };
  });
  return { columns: COLUMNS, rows, notes: [...notes] };
}

function trialCells(value: number | Repeat | HazardRepeat, goal: FailureGoal): Row {
  if (typeof value === "number") return { failed: value, estimate: value };
  if ("hazards" in value) {
    const [[hazard], unsampled] = [value.hazards, calculatedPart(goal)];
    const once = value.busiest ? equivalentSum(hazard, Math.abs(value.busiest[0]), goal.stash) : hazard;
    const estimate = Math.min(1, poissonTail(once, goal.stash + 1) + value.small + unsampled);
    const own: Row = hazard < 0 ? {} : { estimate: significant(estimate, 8), hazard };
    return { ...own, small_witnesses: value.small, unsampled: significant(unsampled, 8) };
  }
  const unsampled = unsampledPart(goal, value);
  const estimate = significant(value.small + (value.large ?? 0) + unsampled, 8);
  return { estimate, small_witnesses: value.small, unsampled };
}

export function trialTable(tallies: Tally<FailureGoal, number | Repeat | HazardRepeat>[]): Table {
  return {
    columns: TRIAL_COLUMNS,
    rows: perTrialRows(tallies, (value, goal) => Object.assign(trialCells(value, goal), keyCells(goal))),
  };
}
