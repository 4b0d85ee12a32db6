// The four ways to a failure rate: how each is measured, and the cells that it gives.
import { fillingWork } from "../../engine/work.js";
import { idealTwin, LARGEST_PROBED } from "../../hazard/scope.js";
import { isGraph } from "../../model/geometry.js";
import { canSplit, FLOOR, LARGEST_SPLIT } from "../../rare/range.js";
import type { Runner } from "../../run/runner.js";
import { CountTally, type Measure, type Tally } from "../../run/tally.js";
import { type Rate, rateInterval } from "../../stats/intervals.js";
import { decimals, roundedUp, significant } from "../../table/cells.js";
import type { Row } from "../../table/table.js";
import { boundOf, type Loaded, prepareBounds } from "./bounds.js";
import { EstimateTally } from "./estimates.js";
import { prepareFormulas } from "./formula.js";
import { LARGEST_WITH_REST } from "./formula-trial.js";
import { HazardTally } from "./giving-up.js";
import type { FailureGoal, FailureSeries } from "./trial.js";

/** About what the splitting takes, in full tables. */
const FILLS_PER_REPEAT = 6000;
/** About what a repeat of the planting alone takes, in the same units as filling. */
const PLANTING_WORK = { large: 1e5, small: 5e5 };
/** About what the readings of a hazard take, for up to 500 kicks. */
const PROBING_WORK = 3e5;
/** A repeat's classes of sets, and its garbage. */
const REPEAT_BYTES = 2 ** 25;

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
    work: ({ n }) => FILLS_PER_REPEAT * n,
    bytes: ({ d, k, n, stash }) => REPEAT_BYTES + 400 * d * k * (Math.min(n, LARGEST_SPLIT) + stash),
    tally: (goal: FailureGoal) => new EstimateTally(goal),
  },
  formula: {
    trials: new URL("./formula-trial.js", import.meta.url),
    sharesStashes: false,
    work: ({ n }) => PLANTING_WORK[n > LARGEST_WITH_REST ? "large" : "small"],
    bytes: () => REPEAT_BYTES,
    tally: (goal: FailureGoal) => new EstimateTally(goal),
  },
  hazard: {
    trials: new URL("./hazard-trial.js", import.meta.url),
    sharesStashes: false,
    work: (series) =>
      (PROBING_WORK * Math.max(1, Number(series.maxKicks) / 500) + Math.min(series.n, LARGEST_PROBED)) *
      (series.churn ? 3 : 1),
    bytes: () => REPEAT_BYTES,
    tally: (goal: FailureGoal) => new HazardTally(goal),
  },
} satisfies Record<string, Measure>;

export type Kind = keyof typeof MEASURES;

/** A graph's repeats differ from those in journals of version 2, and so are a series of their own. */
export function goalOf(table: Loaded, kind: Kind, trials: number): FailureGoal {
  const planting = kind === "rare" && isGraph(table) && ({ planting: "covering" } as const);
  return { ...table, kind, ...planting, trials: kind === "bound" ? 0 : trials };
}

/** The work that the rows need beside their trials. */
export async function prepareRates(goals: FailureGoal[], runner: Runner): Promise<void> {
  const ofKinds = (...kinds: Kind[]): FailureGoal[] => goals.filter(({ kind }) => kinds.some((each) => each === kind));
  const twins = ofKinds("hazard").map(idealTwin);
  await prepareBounds([...ofKinds("rare", "formula", "bound"), ...twins], runner);
  await prepareFormulas([...ofKinds("formula"), ...twins], runner);
}

/** Rounded down, so that it never promises more than its rate. */
function bitsOf(rate: number | null): number | null {
  return rate ? decimals(Math.floor(-1e4 * Math.log2(rate)) / 1e4, 4) : null;
}

/** `scaled` rows come only from the journals of release eb2b1b1. */
export function methodOf(goal: FailureSeries): string {
  if (goal.kind === "rare" && !canSplit(goal)) return "scaled";
  return { failure: "trials", hazard: "rare" }[goal.kind] ?? goal.kind;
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
export function estimateCells({ rate, low, high }: Rate, trials: number): Row {
  const rounded = (value: number | undefined, round: typeof roundedUp): number | null =>
    value === undefined || Number.isNaN(value) ? null : round(Math.min(1, value), 7);
  if (rate !== undefined && rate < FLOOR) {
    const upperEnd = rounded(Math.max(FLOOR, high || 0), roundedUp);
    return { trials, failure_ci_low: low === undefined ? null : 0, failure_ci_high: upperEnd };
  }
  const failure_rate = rounded(rate, significant);
  const ends = {
    failure_ci_low: rounded(low, significant),
    failure_ci_high: rounded(Math.max(FLOOR, high), roundedUp),
  };
  return { trials, failure_rate, ...ends, bits: bitsOf(failure_rate) };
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
  if (tally instanceof HazardTally) return { method, ...estimateCells(tally.rate, trials) };
  if (!(tally instanceof EstimateTally)) return { method, failure_bound: bound, bits: bitsOf(bound) };
  const cells = alwaysFits(goal)
    ? { trials, failure_rate: 0, failure_ci_low: method === "formula" ? null : 0, failure_ci_high: 0 }
    : estimateCells(tally.rate, trials);
  return { method, ...cells, failure_bound: bound };
}
