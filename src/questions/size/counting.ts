// Sizing with counted trials, which any table allows.
import { fillingWork, SECONDS_PER_WORK } from "../../engine/work.js";
import { sum } from "../../model/collections.js";
import { UsageError } from "../../model/errors.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { duration, grouped } from "../../model/wording.js";
import { whyTooLong } from "../../request/churn.js";
import { MAX_TRIALS } from "../../request/limits.js";
import type { Goal } from "../../run/series.js";
import { type Measure, Tally } from "../../run/tally.js";
import { addCount } from "../../stats/histogram.js";
import { rateInterval } from "../../stats/intervals.js";
import { roundedUp } from "../../table/cells.js";
import type { Loaded } from "../failure/bounds.js";
import { MEASURES, rateCells } from "../failure/methods.js";
import type { Scale } from "./scale.js";
import type { Found, Method } from "./search.js";

/** How many failures the trials would see at the target rate. More of them allow a size closer to the target. */
export const FAILURES = { least: 30, most: 400 };
/** The fewest trials, even for a high target, unless they would take longer than is bearable. */
const USUAL_TRIALS = 1000;
/**
 * Trials are added while they are cheap, kept at USUAL_TRIALS while that is bearable, and refused past what is reasonable.
 * These are seconds of one core at a fixed price of work, so that the same call does the same on every machine.
 */
export const SECONDS = { cheap: 20, quick: 60, bearable: 200, reasonable: 1800 };

/** Both a pilot and the confirming trials are noisy, so a pilot aims 1.5 of their joint deviations, or this many of its own, low. */
const AIM_DEVIATIONS = 2.2;
/** A pilot speaks for tables whose size is within this share of its own. */
const PILOT_REACH = 0.02;
/** Two pilots show how the items grow with n, if their sizes differ by this much on a log scale. The power is at least `least`. */
const GROWTH = { span: 0.3, least: 0.4 };
/** With no failure, the interval of so many trials ends at about this over their number. */
const NO_FAILURE_END = 3.7;

class StopTally extends Tally<Goal, number> {
  readonly stops = new Map<number, number>();

  protected count(items: number): void {
    addCount(this.stops, items, 1);
  }
}

const STOPS: Measure = {
  ...MEASURES.failure,
  trials: new URL("./pilot-trial.js", import.meta.url),
  sharesStashes: false,
  tally: (goal) => new StopTally(goal),
};

/** One pilot gives the most items for its own table, but the fewest slots take several. */
function usualPilots({ request }: Scale): number {
  return request.items === undefined ? 1 : 3;
}

/** For one trial of every run that a search usually takes. */
function secondsPerTrial(scale: Scale, table: Loaded): number {
  return (usualPilots(scale) + 1) * fillingWork(table, table.items) * SECONDS_PER_WORK;
}

export function trialsFor(scale: Scale): number {
  const { target } = scale.request;
  const seconds = secondsPerTrial(scale, scale.at(scale.guess));
  const forFailures = Math.min(FAILURES.most / target, Math.max(FAILURES.least / target, SECONDS.cheap / seconds));
  return Math.ceil(roundedUp(Math.max(forFailures, Math.min(USUAL_TRIALS, SECONDS.bearable / seconds)), 2));
}

/** On one core. */
export function countingSeconds(scale: Scale, table = scale.at(scale.guess)): number {
  return trialsFor(scale) > MAX_TRIALS ? Infinity : trialsFor(scale) * secondsPerTrial(scale, table);
}

/** The least target that counting reaches within a minute. */
export function quickTarget(scale: Scale): number {
  return roundedUp((FAILURES.least * secondsPerTrial(scale, scale.at(scale.guess))) / SECONDS.quick, 1);
}

function whyTooSlow(scale: Scale, table: Loaded): string | undefined {
  if (countingSeconds(scale, table) <= SECONDS.reasonable) return undefined;
  const trials = trialsFor(scale);
  const seconds = trials * secondsPerTrial(scale, table);
  const insist =
    trials > MAX_TRIALS ? `--trials allows at most ${MAX_TRIALS}, so` : `add --trials ${trials} to insist, or`;
  return `this table's rate can only be counted, and --failure ${scale.request.target} takes ${grouped(trials)} trials per run, about ${duration(seconds)} on one core; ${insist} raise --failure`;
}

/** Why no number of trials would do. A search for the most items may try as many as the slots and the stash hold. */
export function whyUncountable({ request }: Scale): string | undefined {
  const { n, stash, items } = request;
  if ((items ?? n) > MAX_SLOTS)
    return `this table's rate can only be counted, which takes at most ${MAX_SLOTS} slots; ask for fewer`;
  const tooLong = whyTooLong({ ...request, items: items ?? n + stash });
  return tooLong && `this table's rate can only be counted, and ${tooLong}; lower --churn`;
}

/** Why counting is not started, or undefined if it is. With `trials` the user insists, whatever it takes. */
export function whyNotCount(scale: Scale, trials: number | undefined): string | undefined {
  const { target } = scale.request;
  const refusal = whyUncountable(scale);
  if (refusal) return refusal;
  if (trials === undefined) return whyTooSlow(scale, scale.at(scale.guess));
  if (allowedFailures(target, trials) >= 0) return undefined;
  return `--trials ${trials} cannot show a rate of ${target}; give at least ${Math.ceil(NO_FAILURE_END / target)}`;
}

/** The most failures whose interval ends within the target, or −1. */
export function allowedFailures(target: number, trials: number): number {
  let [low, high] = [-1, Math.ceil(target * trials)];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (rateInterval(middle, trials)[1] <= target) low = middle;
    else high = middle;
  }
  return low;
}

/** The most items at which no more than so many trials had stopped. */
function quantileOf({ stops }: StopTally, failures: number): number {
  let stopped = 0;
  for (const [items, times] of [...stops].sort(([a], [b]) => a - b)) {
    stopped += times;
    if (stopped > failures) return items;
  }
  return 1;
}

/** The pilot's own table with so many items, if its trials show that they meet the target. */
function safeAt(items: number, { goal, stops, trials }: StopTally, target: number): Found | undefined {
  const failures = sum([...stops].map(([stop, times]) => (stop < items ? times : 0)));
  if (failures > allowedFailures(target, trials)) return undefined;
  return { table: { ...goal, items }, cells: { method: "trials", ...rateCells(failures, trials) }, notes: [] };
}

export function counting(scale: Scale, asked: number | undefined): Method {
  const { request } = scale;
  const trials = asked ?? trialsFor(scale);
  let last: { n: number; items: number } | undefined;
  const pilot: Method["pilot"] = async (table, runner) => {
    const refusal = asked === undefined && whyTooSlow(scale, table);
    if (refusal) throw new UsageError(refusal);
    const goal = {
      ...table,
      kind: "stop",
      items: Math.min(table.n + table.stash, 2 * (request.items ?? Infinity)),
      trials,
    };
    const [tally] = await runner.tallies<StopTally>([goal], STOPS, "tables to search");
    const itemsFor = (target: number): number => {
      const allowed = Math.max(0, allowedFailures(target, trials));
      return Math.max(1, quantileOf(tally, allowed - AIM_DEVIATIONS * Math.sqrt(allowed * (1 - target))));
    };
    // A table that fails early takes items in proportion to some power of n, which two pilots show.
    const here = { n: table.n, items: itemsFor(request.target) };
    const span = last && here.items < goal.items ? Math.log(here.n / last.n) : 0;
    const power =
      last && Math.abs(span) > GROWTH.span
        ? Math.min(1, Math.max(GROWTH.least, Math.log(here.items / last.items) / span))
        : 1;
    last = here;
    return {
      async choose(target: number): Promise<number | undefined> {
        const { items = itemsFor(target) } = request;
        const rank = scale.rankOfLoad(items / (table.n * (items / itemsFor(target)) ** (1 / power)));
        return rank <= scale.most ? rank : undefined;
      },
      speaksFor: ({ n }) => Math.abs(n / table.n - 1) <= PILOT_REACH,
      safe: safeAt(request.items ?? itemsFor(request.target), tally, request.target),
    };
  };
  return { kind: "failure", trials, pilot, pilots: { usual: usualPilots(scale), most: 6, share: 1 } };
}
