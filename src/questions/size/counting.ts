// Sizing with counted trials, which is all that a kick limit or a fingerprint allows.
import { fillingWork, SECONDS_PER_WORK } from "../../engine/work.js";
import { UsageError } from "../../model/errors.js";
import { duration, grouped } from "../../model/wording.js";
import { MAX_TRIALS } from "../../request/limits.js";
import type { Runner } from "../../run/runner.js";
import type { Goal } from "../../run/series.js";
import { type Measure, Tally } from "../../run/tally.js";
import { addCount } from "../../stats/histogram.js";
import { rateInterval } from "../../stats/intervals.js";
import { roundedUp } from "../../table/cells.js";
import type { Loaded } from "../failure/bounds.js";
import { MEASURES } from "../failure/methods.js";
import type { Scale } from "./scale.js";
import type { Method, Pilot } from "./search.js";

/** The failures that the trials would see at the target. More allow a size closer to it. */
const FAILURES = { least: 30, most: 400 };
/** Even a high target gets so many, unless the table is large. */
const USUAL_TRIALS = 1000;
/** On one core, by a fixed price of work, so that the same call does the same on every machine. */
const SECONDS = { cheap: 20, bearable: 200, reasonable: 1800 };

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

/** For one trial of every run that a search usually takes. */
function secondsPerTrial({ request }: Scale, table: Loaded): number {
  return (request.items === undefined ? 2 : 4) * fillingWork(table, table.items) * SECONDS_PER_WORK;
}

function trialsFor(scale: Scale): number {
  const { target } = scale.request;
  const seconds = secondsPerTrial(scale, scale.at(scale.guess));
  const forFailures = Math.min(FAILURES.most / target, Math.max(FAILURES.least / target, SECONDS.cheap / seconds));
  return Math.ceil(roundedUp(Math.max(forFailures, Math.min(USUAL_TRIALS, SECONDS.bearable / seconds)), 2));
}

/** Why counting is not started unless the user insists, or undefined if it is. */
export function whyNotCount(scale: Scale, table = scale.at(scale.guess)): string | undefined {
  const trials = trialsFor(scale);
  const seconds = trials * secondsPerTrial(scale, table);
  if (seconds <= SECONDS.reasonable && trials <= MAX_TRIALS) return undefined;
  const insist =
    trials > MAX_TRIALS ? `--trials allows at most ${MAX_TRIALS}, so` : `add --trials ${trials} to insist, or`;
  return `this table's rate can only be counted, and --failure ${scale.request.target} takes ${grouped(trials)} trials per run, about ${duration(seconds)} on one core; ${insist} raise --failure`;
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

export function counting(scale: Scale, asked: number | undefined, runner: Runner): Method {
  const { request } = scale;
  const trials = asked ?? trialsFor(scale);
  let last: { n: number; items: number } | undefined;
  const pilot = async (table: Loaded): Promise<Pilot> => {
    const refusal = asked === undefined && whyNotCount(scale, table);
    if (refusal) throw new UsageError(refusal);
    const goal = {
      ...table,
      kind: "stop",
      items: Math.min(table.n + table.stash, 2 * (request.items ?? Infinity)),
      trials,
    };
    const [tally] = await runner.tallies<StopTally>([goal], STOPS, "tables to search");
    const itemsFor = (target: number): number => {
      // Both runs are noisy, so aim about 1.5 of their joint deviations below what is allowed.
      const allowed = Math.max(0, allowedFailures(target, trials));
      return Math.max(1, quantileOf(tally, allowed - 2.2 * Math.sqrt(allowed * (1 - target))));
    };
    // A table that fails early takes items in proportion to some power of n, which two pilots show.
    const here = { n: table.n, items: itemsFor(request.target) };
    const span = last && here.items < goal.items ? Math.log(here.n / last.n) : 0;
    const power =
      last && Math.abs(span) > 0.3 ? Math.min(1, Math.max(0.4, Math.log(here.items / last.items) / span)) : 1;
    last = here;
    return {
      async choose(target: number): Promise<number | undefined> {
        const { items = itemsFor(target) } = request;
        const place = scale.placeOf(items / (table.n * (items / itemsFor(target)) ** (1 / power)));
        return place <= scale.most ? place : undefined;
      },
      speaksFor: ({ n }) => Math.abs(n / table.n - 1) <= 0.02,
    };
  };
  return { kind: "failure", trials, pilot };
}
