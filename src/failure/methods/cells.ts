// Turns a rate into the cells of a row.
import type { RateRange } from "../../math/stats/intervals.js";
import { decimals, roundedUp, significant } from "../../results/rows/cells.js";
import { FRACTION, NUMBER, TEXT } from "../../results/rows/columns.js";
import type { Row } from "../../results/rows/output-table.js";
import type { Rate } from "./method.js";

export const RATE_COLUMNS = {
  failure_rate: { ...FRACTION, label: "failure rate" },
  failure_ci_low: FRACTION,
  failure_ci_high: { ...FRACTION, label: "upper end of the failure rate" },
  method: { ...TEXT, folds: true, label: "method" },
  bits: { ...NUMBER, places: 2, spare: 7, label: "bits: −log₂ of the failure rate" },
  failure_bound: { ...FRACTION, label: "proved bound on the failure rate" },
} as const;

/** The bits are rounded down, so that they never promise more than the rate does. */
function bitsOf(rate: number | null | undefined): number | null {
  return rate ? decimals(Math.floor(-1e4 * Math.log2(rate)) / 1e4, 4) : null;
}

function countedCells({ value = 0, low = 0, high }: RateRange): Row {
  // Near 1 the interval lies in digits that are usually rounded away.
  const more = 1 - low < 1e-4 ? 6 : 0;
  return {
    failure_rate: significant(value, 9 + more),
    failure_ci_low: significant(low, 7 + more),
    failure_ci_high: significant(high, 7 + more),
    bits: bitsOf(value),
  };
}

function estimatedCells({ value, low, high }: RateRange): Row {
  const rounded = (figure: number | undefined, round: typeof roundedUp): number | null =>
    figure === undefined || Number.isNaN(figure) ? null : round(Math.min(1, figure), 7);
  const failure_rate = rounded(value, significant);
  return {
    failure_rate,
    failure_ci_low: rounded(low, significant),
    failure_ci_high: rounded(high, roundedUp),
    bits: bitsOf(failure_rate),
  };
}

export function rateCells(rate: Rate): Row {
  const { method, trials = null, failures, bound = null } = rate;
  if (method === "bound") return { method, failure_bound: bound, bits: bitsOf(bound) };
  if (failures !== undefined) return { method, trials, failures, ...countedCells(rate) };
  return { method, trials, ...estimatedCells(rate), failure_bound: bound };
}
