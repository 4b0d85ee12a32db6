// The method `trials` fills many tables, and counts those that fail. It needs no theory, and so covers any table.

import { rateInterval } from "../../math/stats/intervals.js";
import type { LoadedTable } from "../../model/geometry.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { isWalk } from "../../model/strategies.js";
import { whyTooLong } from "../../request/churn.js";
import { roundedUp } from "../../results/rows/cells.js";
import { timedFillWork, withUsualLimits } from "../../simulation/engine/work.js";
import { type Measure, Tally } from "../../simulation/run/tally.js";
import { grouped } from "../../support/wording.js";
import { Stops } from "../tail/stops.js";
import { FLOOR } from "../witnesses/range.js";
import { bracketingPilot } from "./bracketing.js";
import {
  type Pilot,
  type PilotedMethod,
  type Rate,
  type RateGoal,
  type RateQuery,
  RateTally,
  type TrialParts,
} from "./method.js";

/**
 * A count has enough trials to see from `least` to `most` failures at the target rate. With 30, a size comes out about
 * 3 times safer than the target, and with 400 about 1.3 times.
 */
export const FAILURES = { least: 30, most: 400 };
/** Even a high target gets this many trials, if they are affordable. */
const USUAL_TRIALS = 1000;
/**
 * The work of one run of trials, which is about one second or three on one core. A search takes up to four runs, and so
 * gets less for each. Under churn it plans with the larger budget, since there the estimates have the widest margins.
 */
const RUN_WORK = { search: 7e6, single: 2.5e7 };
/** With more kicks than this, a fill that fails takes much longer than with the usual limits. */
const LONGEST_USUAL_WALK = 2000;
/**
 * The pilot and the confirming trials are both noisy. So the pilot aims below the target by this many of its own
 * standard deviations, which is 1.5 of their joint one.
 */
const AIM_DEVIATIONS = 2.2;
/** A pilot can judge tables whose size is within this share of its own. */
const PILOT_REACH = 0.02;
const MOST_PILOT_RUNS = 6;
/**
 * Two runs whose sizes differ by `span` on a log scale show the power of n with which the items grow. It is taken to be
 * at least `least`.
 */
const GROWTH = { span: 0.3, least: 0.4 };
/** Under churn, a pilot makes at most `mostRuns` runs, each with `share` of the confirming trials. */
const LIFE_PILOT = { share: 1 / 3, mostRuns: 10 };

export function countedRate(failures: number, trials: number): Rate {
  const [low, high] = rateInterval(failures, trials);
  return { method: "trials", trials, failures, value: failures / trials, low, high, notes: [] };
}

/** The most failures in `trials` for which the upper end is still within the target, or −1 if even 0 is too many. */
export function allowedFailures(target: number, trials: number): number {
  let [low, high] = [-1, Math.ceil(target * trials)];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (rateInterval(middle, trials)[1] <= target) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * The table with the limits for which its trials are planned. Tables that differ only in their limits are planned alike,
 * as far as time allows, so that a higher limit cannot get a larger size merely by having fewer trials.
 */
function asBudgeted(table: LoadedTable, isSearched: boolean): LoadedTable {
  const usual = withUsualLimits(table);
  if (!isWalk(table.strategy)) return usual;
  // A search without churn fills tables until they fail, and each last walk takes all its kicks.
  if (isSearched && !table.churn) return Number(table.maxKicks) > LONGEST_USUAL_WALK ? table : usual;
  // Other trials hardly ever fail, and their walks are short if the items are few.
  return { ...usual, maxKicks: Math.min(Number(usual.maxKicks), Math.ceil(table.items / 4)) };
}

/** The budget is in calculated work and not in measured time, so that a call does the same on every machine. */
export function affordableTrials(table: LoadedTable, { seeks }: RateQuery): number {
  const budget = RUN_WORK[seeks && !table.churn ? "search" : "single"];
  return Math.floor(budget / timedFillWork(asBudgeted(table, seeks !== undefined), table.items));
}

function trialsWithin(affordable: number, query: RateQuery): number {
  const wanted = Math.min(affordable, Math.max(USUAL_TRIALS, FAILURES.most / query.target));
  return query.trials ?? Math.ceil(roundedUp(Math.max(wanted, query.seeks ? FAILURES.least / query.target : 1), 2));
}

class FailureTally extends RateTally<number> {
  private failures = 0;

  get rate(): Rate {
    return countedRate(this.failures, this.trials);
  }

  partsOf(failed: number): TrialParts {
    return { failed, estimate: failed };
  }

  protected count(failed: number): void {
    this.failures += failed;
  }
}

export const COUNTING: PilotedMethod = {
  name: "trials",
  kind: "failure",
  mostSlots: MAX_SLOTS,
  whyNot: ({ n, items = 0, churn }) =>
    n > MAX_SLOTS
      ? `${grouped(n)} slots are past the limit of ${grouped(MAX_SLOTS)} in a counted trial`
      : whyTooLong({ items, churn }),
  trialsFor: (table, query) => trialsWithin(affordableTrials(table, query), query),
  // A pilot has aimed at the planned trials, so there are never fewer. A table with low limits can afford more.
  trialsToConfirm(table, query, planned) {
    const affordable = RUN_WORK[query.seeks ? "search" : "single"] / timedFillWork(table, table.items);
    return Math.max(planned, trialsWithin(Math.floor(affordable), query));
  },
  trial: "counting",
  sharesStashes: true,
  work: (series: RateGoal) => timedFillWork(series, series.items),
  tally: (goal) => new FailureTally(goal),
  pilot: (query, trials, { churn }) => (churn ? lifePilot(query, trials) : stopPilot(query, trials)),
};

/** The pilot under churn, where a trial says nothing of other loads. A run with no failure says only "safe". */
function lifePilot({ target }: RateQuery, trials: number): Pilot {
  const runTrials = Math.ceil(trials * LIFE_PILOT.share);
  return bracketingPilot(COUNTING, target, { mostRuns: LIFE_PILOT.mostRuns, runTrials }, ({ rate: { value } }) =>
    value ? rateInterval(Math.round(value * trials), trials)[1] : FLOOR,
  );
}

class StopTally extends Tally<RateGoal, number> {
  readonly stops = new Stops();

  protected count(stop: number): void {
    this.stops.add(stop);
  }
}

const STOPS: Measure = {
  ...COUNTING,
  trial: "stop",
  sharesStashes: false,
  tally: (goal: RateGoal) => new StopTally(goal),
};

/** The pilot without churn. A run fills tables until they fail, which shows the most items for its own size. */
function stopPilot(query: RateQuery, trials: number): Pilot {
  let last: StopTally | undefined;
  /** The items that a table takes grow as n to this power, which is below 1 for a table that fails early. */
  let power = 1;
  const itemsFor = ({ stops }: StopTally, target: number): number => {
    const allowed = Math.max(0, allowedFailures(target, trials));
    return Math.max(1, stops.mostItemsFor(allowed - AIM_DEVIATIONS * Math.sqrt(allowed * (1 - target))));
  };
  return {
    async run(table, runner) {
      const items = Math.min(table.n + table.stash, query.seeks === "slots" ? 2 * table.items : Infinity);
      const goal = { ...table, kind: "stop", items, trials };
      const [run] = await runner.tallies<StopTally>([goal], STOPS, "tables to search");
      const here = itemsFor(run, query.target);
      const span = last && here < items ? Math.log(table.n / last.goal.n) : 0;
      const growth = last && Math.abs(span) > GROWTH.span ? Math.log(here / itemsFor(last, query.target)) / span : 1;
      [last, power] = [run, Math.min(1, Math.max(GROWTH.least, growth))];
      return (count) => countedRate(run.stops.failuresWith(count), trials);
    },
    // A run near the largest size would take too long to be worth it.
    needsRun: ({ n }, runs) =>
      runs < MOST_PILOT_RUNS && Math.abs(n / Number(last?.goal.n) - 1) > PILOT_REACH && n <= MAX_SLOTS / 2,
    expectsWithin: async ({ n, items }, target) =>
      last !== undefined && items <= itemsFor(last, target) * (n / last.goal.n) ** power + 1e-9,
  };
}
