// The three ways to a failure rate: how each is measured, and the cells that it gives.
import { fillingWork } from "../../engine/work.js";
import type { Estimate } from "../../rare/estimate.js";
import { estimateInterval } from "../../rare/interval.js";
import { FLOOR, isScaled, LARGEST_SPLIT } from "../../rare/scaling.js";
import { CountTally, type Measure, Tally } from "../../run/tally.js";
import { rateInterval } from "../../stats/intervals.js";
import { Moments } from "../../stats/moments.js";
import { decimals, roundedUp, significant } from "../../table/cells.js";
import type { Row } from "../../table/table.js";
import { boundOf } from "./bounds.js";
import type { FailureSeries } from "./trial.js";

export type FailureGoal = FailureSeries & { trials: number; shown?: { load: number } };

/** Estimates are kept as whole multiples of this, so that their sums do not depend on order. */
const UNIT = 2 ** -160;
/** About what the splitting takes, in full tables. */
const FILLS_PER_REPEAT = 6000;

class EstimateTally extends Tally<FailureGoal, Estimate> {
  readonly moments = new Moments();

  protected count({ small, large }: Estimate): void {
    this.moments.add(Math.round((small + large) / UNIT));
  }
}

const COUNTING = {
  trials: new URL("./trial.js", import.meta.url),
  sharesStashes: true,
  work: (series: FailureSeries) => fillingWork(series, series.items),
  tally: (goal: FailureGoal) => new CountTally(goal),
};

/** By kind of series. A bound has no trials. */
export const MEASURES = {
  failure: COUNTING,
  bound: { ...COUNTING, bytes: () => 0 },
  rare: {
    trials: new URL("./rare-trial.js", import.meta.url),
    sharesStashes: false,
    work: ({ n }) => FILLS_PER_REPEAT * Math.min(n, LARGEST_SPLIT),
    bytes: ({ d, k, n, stash }) => 2 ** 25 + 400 * d * k * (Math.min(n, LARGEST_SPLIT) + stash),
    tally: (goal: FailureGoal) => new EstimateTally(goal),
  },
} satisfies Record<string, Measure>;

/** Rounded down, so that it never promises more than its rate. */
function bitsOf(rate: number | null): number | null {
  return rate ? decimals(Math.floor(-1e4 * Math.log2(rate)) / 1e4, 4) : null;
}

export function methodOf(goal: FailureSeries): string {
  if (goal.kind === "rare") return isScaled(goal) ? "scaled" : "rare";
  return goal.kind === "bound" ? "bound" : "trials";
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
    bits: bitsOf(failures / trials),
  };
}

/** Below the floor the large witnesses were not followed, so only the upper end is known. */
export function estimateCells(repeats: { mean: number; sd: number; count: number }): Row {
  const trials = repeats.count;
  const [low, high] = estimateInterval(repeats);
  const upperEnd = (value: number): number | null => (Number.isNaN(value) ? null : roundedUp(value, 7));
  if (repeats.mean < FLOOR) return { trials, failure_ci_low: 0, failure_ci_high: upperEnd(Math.max(FLOOR, high || 0)) };
  const rate = significant(Math.min(1, repeats.mean), 7);
  const lowerEnd = Number.isNaN(low) ? null : significant(low, 7);
  return { trials, failure_rate: rate, failure_ci_low: lowerEnd, failure_ci_high: upperEnd(high), bits: bitsOf(rate) };
}

/** The smallest witness is one bucket, or d where they must differ. */
function alwaysFits({ d, k, items, stash, hashing }: FailureSeries): boolean {
  return items <= stash + k * (hashing ? d : 1);
}

export function methodCells(tally: Tally<FailureGoal>): Row {
  const { goal, trials } = tally;
  const method = methodOf(goal);
  if (tally instanceof CountTally && method === "trials") return { method, ...rateCells(tally.moments.sum, trials) };
  const bound = boundOf(goal);
  if (!(tally instanceof EstimateTally)) return { method, failure_bound: bound, bits: bitsOf(bound) };
  const { mean, sd } = tally.moments;
  const cells = alwaysFits(goal)
    ? { trials, failure_rate: 0, failure_ci_low: 0, failure_ci_high: 0 }
    : estimateCells({ mean: mean * UNIT, sd: sd * UNIT, count: trials });
  return { method, ...cells, failure_bound: bound };
}
