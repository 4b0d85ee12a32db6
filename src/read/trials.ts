// Summaries of --per-trial files, so that every command can treat them as it does the summary.
import { sum } from "../model/collections.js";
import { meanInterval } from "../stats/intervals.js";
import { decimals } from "../table/cells.js";
import { groupRows } from "../table/grouping.js";
import { SETTING_KEYS } from "../table/setting-columns.js";
import { completeRow, numberIn, type Row } from "../table/table.js";
import type { Layout } from "./layout.js";

/** A trial that is listed twice counts once. */
export function summarizeTrials(rows: Row[], { keys, value, summarize }: NonNullable<Layout["trials"]>): Row[] {
  const settings = [...SETTING_KEYS, ...keys];
  return groupRows(rows, settings).map((group) => ({
    ...completeRow(settings, group[0]),
    ...summarize(groupRows(group, ["trial", value]).map(([row]) => numberIn(row, value) ?? NaN)),
  }));
}

/** For a quantity from `least` to `most`. One empty value empties them all, as in the summary. */
export function meanCells(prefix: string, values: number[], least: number, most: number): Row {
  const mean = sum(values) / values.length;
  const sd = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
  const [low, high] = meanInterval({ mean, sd, count: values.length }, least, most);
  return {
    trials: values.length,
    [`${prefix}_mean`]: decimals(mean),
    [`${prefix}_sd`]: decimals(sd),
    [`${prefix}_ci_low`]: decimals(low),
    [`${prefix}_ci_high`]: decimals(high),
  };
}
