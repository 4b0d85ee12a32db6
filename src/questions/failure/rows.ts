// The rows of `failure`.
import { sum } from "../../model/collections.js";
import { describeShape } from "../../model/geometry.js";
import type { Estimate } from "../../rare/estimate.js";
import { FLOOR, LARGEST_SPLIT } from "../../rare/scaling.js";
import type { Layout } from "../../read/layout.js";
import { momentsOf } from "../../read/trials.js";
import type { Tally } from "../../run/tally.js";
import { decimals, significant } from "../../table/cells.js";
import { COMMON, COUNT, FRACTION, NUMBER, type RowOf, TEXT } from "../../table/columns.js";
import { SETTING_COLUMNS, type SetupCells, setupCells, withSettings } from "../../table/setting-columns.js";
import type { Row, Table } from "../../table/table.js";
import { perTrialRows } from "../per-trial.js";
import { whyNoProof } from "./bounds.js";
import { estimateCells, type FailureGoal, methodCells, methodOf, rateCells } from "./methods.js";

export const RATE = {
  failure_rate: { ...FRACTION, label: "failure rate" },
  failure_ci_low: FRACTION,
  failure_ci_high: FRACTION,
  method: { ...TEXT, folds: true, label: "method" },
  bits: { ...NUMBER, places: 2, spare: 7, label: "bits: −log₂ of the failure rate" },
  failure_bound: { ...FRACTION, label: "proved bound on the failure rate" },
} as const;
const { method, bits, failure_bound, ...COUNTED } = RATE;
/** With a stash it can pass 1. */
const LOAD = { ...COMMON.load, type: "number", spare: 5 } as const;
const HEAD = { items: COMMON.items, stash: SETTING_COLUMNS.stash };
const FIRST = { trials: COMMON.trials, failures: { ...COUNT, spare: 6 }, ...COUNTED } as const;
const LATER = { load: LOAD, method, bits, failure_bound } as const;

export type FailureRow = SetupCells & { items: number } & RowOf<typeof FIRST & typeof LATER>;

export const COLUMNS = withSettings({ ...HEAD, ...FIRST }, { without: ["stash"], added: LATER });
const TRIAL_COLUMNS = withSettings(
  { ...HEAD, trial: COMMON.trial, failed: COUNT },
  { without: ["stash"], added: { load: LOAD, method, estimate: NUMBER, small_witnesses: NUMBER } },
);

function summarize(values: Float64Array, settings: Row): Row {
  const isCounted = (settings.method ?? "trials") === "trials";
  return isCounted ? rateCells(sum(values), values.length) : estimateCells(momentsOf(values));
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

export function failureRow(tally: Tally<FailureGoal>): Row {
  return { ...setupCells(tally.goal), ...keyCells(tally.goal), ...methodCells(tally) };
}

export function trialTable(tallies: Tally<FailureGoal, number | Estimate>[]): Table {
  const cellsOf = (value: number | Estimate): Row =>
    typeof value === "number"
      ? { failed: value, estimate: value }
      : { estimate: significant(value.small + value.large, 8), small_witnesses: value.small };
  return {
    columns: TRIAL_COLUMNS,
    rows: perTrialRows(tallies, (value, goal) => Object.assign(cellsOf(value), keyCells(goal))),
  };
}

export const SCALED_NOTE = `scaled: large witnesses come from a table of about ${LARGEST_SPLIT} slots, as far below its limit and with no stash, which is observed to overstate them but not proved to`;

export function failureNotes(tallies: Tally<FailureGoal>[], rows: Row[]): string[] {
  const notes = tallies.flatMap(({ goal }, index) => {
    const { method: used, failure_rate: rate } = rows[index];
    const why = used === "trials" ? undefined : whyNoProof(goal);
    return [
      why && `${describeShape(goal)}: failure_bound is empty, since ${why}`,
      used === "scaled" && SCALED_NOTE,
      goal.kind === "rare" &&
        rate === undefined &&
        `a rate below 2^${Math.log2(FLOOR)} is given only by the upper end of its interval`,
    ];
  });
  return [...new Set(notes.filter((note) => typeof note === "string"))];
}
