// Summaries of --per-trial files, so that every command can treat them as it does the summary.
import { sum } from "../../model/collections.js";
import { meanInterval } from "../../stats/intervals.js";
import { SETTINGS } from "../columns.js";
import { rateCells } from "../rows/failure.js";
import { groupRows } from "../settings.js";
import { decimals, numberIn, type Row } from "../table.js";

/** A trial that is listed twice counts once. */
function summarizeBy(rows: Row[], keys: string[], column: string, cells: (values: number[]) => Row): Row[] {
  const settings = [...SETTINGS, ...keys];
  return groupRows(rows, settings).map((group) => ({
    ...Object.fromEntries(settings.map((name) => [name, group[0][name] ?? null])),
    ...cells(groupRows(group, ["trial", column]).map(([row]) => numberIn(row, column) ?? NaN)),
  }));
}

/** One empty value empties them all, as in the summary. */
function meanCells(prefix: string, values: number[]): Row {
  const mean = sum(values) / values.length;
  const sd = Math.sqrt(sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1));
  const [least, most] = prefix === "load" ? [0, 1] : [1, Infinity];
  const [low, high] = meanInterval({ mean, sd, count: values.length }, least, most);
  return {
    trials: values.length,
    [`${prefix}_mean`]: decimals(mean),
    [`${prefix}_ci_low`]: decimals(low),
    [`${prefix}_ci_high`]: decimals(high),
    ...(prefix === "load" && { load_sd: decimals(sd) }),
  };
}

export function summarizeLoads(rows: Row[]): Row[] {
  return summarizeBy(rows, [], "load", (values) => meanCells("load", values));
}

export function summarizeCosts(rows: Row[]): Row[] {
  return summarizeBy(rows, ["window", "load"], "probes_mean", (values) => meanCells("probes", values));
}

export function summarizeFailures(rows: Row[]): Row[] {
  return summarizeBy(rows, ["items"], "failed", (values) => rateCells(sum(values), values.length));
}
