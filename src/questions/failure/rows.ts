// The rows of `failure`.

import { whyNoProof } from "../../failure/methods/bound.js";
import { RATE_COLUMNS, rateCells } from "../../failure/methods/cells.js";
import { METHODS } from "../../failure/methods/choose.js";
import { countedRate } from "../../failure/methods/counting.js";
import type { Rate, RateGoal, RateMethod, RateTally } from "../../failure/methods/method.js";
import type { MethodName } from "../../failure/methods/names.js";
import { CALCULATED_MARGIN, reported } from "../../failure/methods/parts.js";
import { ratesOf } from "../../failure/methods/row-rates.js";
import { SPLITTING } from "../../failure/methods/splitting.js";
import { estimateInterval } from "../../failure/witnesses/interval.js";
import { canSplit } from "../../failure/witnesses/range.js";
import { describeShape } from "../../model/geometry.js";
import type { Layout } from "../../results/read/layout.js";
import { momentsOf } from "../../results/read/trials.js";
import { decimals } from "../../results/rows/cells.js";
import { COMMON, COUNT, NUMBER, type RowOf } from "../../results/rows/columns.js";
import type { OutputTable, Row } from "../../results/rows/output-table.js";
import { SETTING_COLUMNS, type SetupCells, setupCells, withSettings } from "../../results/rows/setting-columns.js";
import { sum } from "../../support/collections.js";
import { perTrialRows } from "../per-trial.js";
import type { Answer } from "../question.js";

const { method, bits, failure_bound, ...COUNTED } = RATE_COLUMNS;
/** With a stash, the load can exceed 1. */
const LOAD = { ...COMMON.load, type: "number", spare: 5 } as const;
const HEAD = { items: COMMON.items, stash: SETTING_COLUMNS.stash };
const FIRST = { trials: COMMON.trials, failures: { ...COUNT, spare: 6 }, ...COUNTED } as const;
const LATER = { load: LOAD, method, bits, failure_bound, note: COMMON.note } as const;

export type FailureRow = SetupCells & { items: number; method: MethodName } & RowOf<
    typeof FIRST & typeof LATER,
    "load"
  >;

export const COLUMNS = withSettings({ ...HEAD, ...FIRST }, { without: ["stash"], added: LATER });
const TRIAL_COLUMNS = withSettings(
  { ...HEAD, trial: COMMON.trial, failed: COUNT },
  {
    without: ["stash"],
    added: { load: LOAD, method, estimate: NUMBER, small_witnesses: NUMBER, unsampled: NUMBER, hazard: NUMBER },
  },
);

/** Summarises a file of single trials. The trials of a tail are read as a plain count. */
function summarize(values: Float64Array, settings: Row): Row {
  const method = (settings.method ?? "trials") as Rate["method"];
  if (method === "trials" || method === "tail") return rateCells(countedRate(sum(values), values.length));
  const repeats = momentsOf(values);
  const [low, high] = estimateInterval(repeats);
  const ends = method === "formula" ? { high: CALCULATED_MARGIN * high } : { low, high };
  return rateCells({ method, trials: values.length, ...reported({ value: repeats.mean, ...ends }, []) });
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

export function keyCells(goal: RateGoal): Row {
  const { kind, items, n, shown } = goal;
  const method = METHODS.find((each) => each.kind === kind) as RateMethod;
  const name = method === SPLITTING && !canSplit(goal) ? "scaled" : method.name;
  return { items, load: shown?.load ?? decimals(items / n), method: name };
}

/** The rows' notes are also given apart, each once, since a terminal seldom has room for their column. */
export function failureSummary(tallies: RateTally[]): Answer<Row[]> {
  const notes = new Set<string>();
  const rows = ratesOf(tallies).map((rate, index) => {
    const { goal } = tallies[index];
    const why = rate.method === "trials" || rate.method === "tail" ? undefined : whyNoProof(goal);
    const onBound = why ? [`failure_bound is empty, since ${why}`] : [];
    for (const note of [...onBound.map((text) => `${describeShape(goal)}: ${text}`), ...rate.notes]) notes.add(note);
    return {
      ...setupCells(goal),
      ...keyCells(goal),
      ...rateCells(rate),
      note: [...rate.notes, ...onBound].join("; ") || null,
    };
  });
  return { columns: COLUMNS, rows, notes: [...notes] };
}

export function trialTable(tallies: RateTally[]): OutputTable {
  const byGoal = new Map(tallies.map((tally) => [tally.goal, { tally, keys: keyCells(tally.goal) }]));
  const rows = perTrialRows(tallies, (value, goal) => {
    const { tally, keys } = byGoal.get(goal) as { tally: RateTally; keys: Row };
    return Object.assign(tally.partsOf(value), keys);
  });
  return { columns: TRIAL_COLUMNS, rows };
}
