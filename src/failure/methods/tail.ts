// The method `tail` counts the earliest failures of many fills, and extrapolates them to fewer items or more kicks. It
// then adds the small witnesses, which a count cannot see. It gives only an upper end.

import { whyNot } from "../../math/theory/scope.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { strategyTraits } from "../../model/strategies.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { Measure } from "../../simulation/run/tally.js";
import { groupBy } from "../../support/collections.js";
import { idealTwin } from "../hazard/scope.js";
import { TailCount } from "../tail/count.js";
import { countedFor, recordedFor, tailWork } from "../tail/counted.js";
import { RecordsTally } from "../tail/ladder.js";
import { plantedRates, preparePlanted } from "../tail/planted.js";
import { isOwnCount, NOTHING_PLANTED, rateFrom } from "../tail/rate.js";
import { FEWEST_FILLS, fillsOf, type RecordedSeries, recordedSeries, recordedTrials } from "../tail/series.js";
import { Stops } from "../tail/stops.js";
import type { Pilot, PilotedMethod, Rate, RateQuery, TrialParts } from "./method.js";
import { RateTally } from "./method.js";
import { REPEAT_BYTES, USUAL_REPEATS } from "./parts.js";
import type { TailValue } from "./tail-trial.js";

/** A search's first count only shows which size to count next, so it has this share of the trials. */
const SCOUTING_SHARE = 1 / 8;
const MOST_COUNTS = 6;
/** A search finds a table's size to within this share. */
const PRECISION = 5e-4;

export function countsItself(table: Setup): boolean {
  return isOwnCount(countedFor(table), table);
}

/** The rows of `failure` have these trials, which follow the table's own kick limit and stash alone. */
class TailTally extends RateTally<TailValue> {
  private readonly fills = new Stops();
  private readonly ramps = this.goal.churn ? new Stops() : undefined;

  get rate(): Rate {
    const { goal, fills, ramps } = this;
    return rateFrom([new TailCount(countedFor(goal), fills, ramps)], goal, plantedRates(goal));
  }

  partsOf(value: TailValue): TrialParts {
    const failed = Number(Number(value) < this.goal.items);
    return countsItself(this.goal) ? { failed, estimate: failed } : {};
  }

  protected count(value: TailValue): void {
    this.fills.add(typeof value === "number" ? value : value[0]);
    if (typeof value !== "number") this.ramps?.add(value[1]);
  }
}

export function usualFills(table: Setup): number {
  return fillsOf(countedFor(table));
}

/** The fills of a tail that replaces an estimate of `repeats` repeats. Fewer repeats than usual ask for less work. */
export function fillsForRepeats(table: Setup, repeats: number): number {
  return Math.max(repeats, FEWEST_FILLS, Math.ceil(usualFills(table) * Math.min(1, repeats / USUAL_REPEATS)));
}

export const TAIL: PilotedMethod = {
  name: "tail",
  kind: "tail",
  mostSlots: MAX_CALCULATED_SLOTS,
  whyNot: (table) =>
    strategyTraits(table.strategy).estimates ? whyNot("estimate", idealTwin(table)) : `--strategy ${table.strategy}`,
  trialsFor: recordedTrials,
  trial: "tail",
  sharesStashes: false,
  work: (series) => tailWork(countedFor(series)),
  bytes: () => REPEAT_BYTES,
  prepare: preparePlanted,
  tally: (goal) => new TailTally(goal),
  pilot: (query, _trials, { seed }) => new TailCounts(query, seed),
};

const RECORDS: Measure = {
  trial: "records",
  sharesStashes: false,
  work: tailWork,
  bytes: () => REPEAT_BYTES,
  tally: (goal) => new RecordsTally(goal),
};

/**
 * The counts of one search or row. A count gives upper ends that rise with the items, so the most
 * items that they allow is a confidence bound itself, and needs no fresh trials to confirm it.
 */
class TailCounts implements Pilot {
  private readonly byTable = new Map<string, TailCount[]>();
  /** The latest counts stand in for a size that has none, but only to choose which size to count next. */
  private latest: TailCount[] | undefined;

  constructor(
    private readonly query: Pick<RateQuery, "trials" | "seeks">,
    private readonly seed: string,
    private readonly share = 1,
  ) {}

  async rateOf(table: LoadedTable, runner: Runner): Promise<Rate> {
    await preparePlanted([table], runner);
    return rateFrom(await this.countsFor(table, runner), table, plantedRates(table));
  }

  async run(table: LoadedTable, runner: Runner): Promise<undefined> {
    const isScouting =
      !this.latest &&
      this.query.seeks === "slots" &&
      recordedFor(table, true).n !== recordedFor({ ...table, n: 2 * table.n }, true).n;
    this.latest = await (isScouting ? this.count(table, SCOUTING_SHARE, runner) : this.countsFor(table, runner));
  }

  needsRun(table: LoadedTable, runs: number): boolean {
    return runs < MOST_COUNTS && !this.byTable.has(this.keyOf(table));
  }

  async expectsWithin(table: LoadedTable, target: number, runner: Runner): Promise<boolean> {
    const counts = this.byTable.get(this.keyOf(table)) ?? (this.latest as TailCount[]);
    // Planting takes time, and is not needed if the line alone is above the target.
    if (rateFrom(counts, table, NOTHING_PLANTED).high > target) return false;
    await preparePlanted([table], runner);
    return rateFrom(counts, table, plantedRates(table)).high <= target;
  }

  precision(): number {
    return PRECISION;
  }

  private seriesFor(table: LoadedTable): RecordedSeries[] {
    return recordedSeries({ ...table, seed: this.seed }, this.query);
  }

  private keyOf(table: LoadedTable): string {
    return JSON.stringify(this.seriesFor(table));
  }

  private async countsFor(table: LoadedTable, runner: Runner): Promise<TailCount[]> {
    const key = this.keyOf(table);
    if (!this.byTable.has(key)) this.byTable.set(key, await this.count(table, this.share, runner));
    return this.byTable.get(key) as TailCount[];
  }

  private async count(table: LoadedTable, share: number, runner: Runner): Promise<TailCount[]> {
    const fewest = share === SCOUTING_SHARE ? FEWEST_FILLS / 3 : FEWEST_FILLS;
    const goals = this.seriesFor(table).map((series) => ({
      ...series,
      kind: "records",
      trials: Math.max(fewest, Math.ceil(share * series.trials)),
    }));
    const tallies = await runner.tallies<RecordsTally>(goals, RECORDS, "tables for the tail");
    // Series of the same fills give the same counts for the limits that they share, and one of each is enough.
    const keyOf = ({ counted, fills }: TailCount): string => [counted.maxKicks, counted.stash, fills.trials].join();
    return groupBy(
      tallies.flatMap(({ counts }) => counts),
      keyOf,
    ).map(([first]) => first);
  }
}

/** Returns a function that gives a table's rate from `share` of the usual trials. Rows of one table share its counts. */
export function tailRates(): (table: LoadedTable, share: number, runner: Runner) => Promise<Rate> {
  const known = new Map<string, TailCounts>();
  return (table, share, runner) => {
    const key = `${share} ${table.seed}`;
    if (!known.has(key)) known.set(key, new TailCounts({}, table.seed, share));
    return (known.get(key) as TailCounts).rateOf(table, runner);
  };
}
