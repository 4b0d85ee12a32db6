// The one search for a size. A method's pilot chooses a table, and fresh trials confirm it: those give the rate that is
// reported. Each method that suits the table then gets a turn to find a fuller one.
import type { LoadedTable } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import { chooseMethods, expectedCost, roughMethod } from "../methods/choose.js";
import { costOf, type Pilot, type Rate, type RateMethod, type RateQuery, tallyOf } from "../methods/method.js";
import type { TableRange } from "./range.js";

/** After a miss, the next choice aims at this share of what would just have done. One wild upper end lowers it no further than `most`. */
const RETRY = { aim: 0.9, most: 1 / 16 };
/** After further misses it also moves by at least this share of its index, and then by `growth` times more each time. */
const RETRY_STRIDE = { first: 1e-4, growth: 8 };
/** Where another method has a table to fall back on, so many attempts are made. */
const ATTEMPTS_WITH_FALLBACK = 2;
/** A table that was confirmed is kept unless so many times its load looks safe too. */
const WORTH_ANOTHER_TRY = 1.03;
/** Behind a calculated size that is kept in reserve. */
const FEW_REPEATS = 3;
/** The least target, as a power of two. */
export const TARGET_FLOOR_BITS = { estimated: 60, proved: 256 };

export interface Sized {
  table: LoadedTable;
  rate: Rate;
  /** What the rate's trials had in place of the table's own seed, after the first attempt. */
  retrySeed?: string;
}

export interface Search {
  range: TableRange;
  target: number;
  /** The user's own number, if there is one. */
  trials?: number;
  /** In place of those that suit the table. */
  method?: RateMethod;
}

export function loadOf(sized: Pick<Sized, "table"> | undefined): number {
  return sized ? sized.table.items / sized.table.n : 0;
}

export function queryOf({ range, target, trials }: Search): RateQuery {
  return { target, trials, seeks: range.seeks };
}

/** Roughly, for the time left: pilots take about as long as the confirming trials. */
export function searchCost(search: Search): number {
  const { range, target, method } = search;
  return method || range.isEmpty ? 1 : 1 + 2 * expectedCost(range.at(range.guess(target)), queryOf(search));
}

/** At the front, since the end of a long seed may be lost. */
export function seedFor(purpose: string, round: number, seed: string): string {
  return `${purpose}-${round + 1}-${seed}`;
}

/** One method's part in a search. */
class Contender {
  private readonly pilot: Pilot;
  private readonly query: RateQuery;
  private readonly trials: number;
  private runs = 0;

  /** `onSafe` hears of each table that is known to meet the target, for the case that the search is interrupted. */
  constructor(
    readonly method: RateMethod,
    search: Search,
    near: LoadedTable,
    private readonly runner: Runner,
    private readonly onSafe: (sized: Sized) => void,
  ) {
    this.query = queryOf(search);
    this.trials = method.trialsFor(near, this.query);
    this.pilot = method.pilot(this.query, this.trials, near);
  }

  /** Runs the pilot, each time on the table that it last chose, until it is sure of its own choice. */
  async choose(whole: TableRange, start: number): Promise<number | undefined> {
    const [range, { runs }, { target }] = [whole.upToSlots(this.method.mostSlots), this.pilot, this.query];
    if (range.isEmpty) return undefined;
    let chosen = runs && this.runs === 0 ? range.nearest(start) : await this.expected(range, target, start);
    while (runs && this.runs < runs.most && (this.runs === 0 || !runs.isSureOf(range.at(chosen ?? range.last)))) {
      const index = chosen ?? range.last;
      const table = { ...range.at(index), seed: seedFor("pilot", this.runs++, range.open.seed) };
      const later = costOf(this.method, table, this.trials) * (1 + Math.max(0, runs.usual - this.runs) * runs.share);
      await runs.run(table, this.runner.before(later));
      chosen = await this.expected(range, target, index);
      for (const { items } of [table, range.at(chosen ?? index)]) {
        const rate = runs.rateWith?.(items);
        if (rate && rate.high <= target) this.onSafe({ table: { ...table, items }, rate });
      }
    }
    return chosen;
  }

  /** Moves on to safer tables until fresh trials meet the target. If they show that a much fuller one would too, that is tried once. */
  async confirm(whole: TableRange, chosen: number, attempts = Infinity, trials?: number): Promise<Sized | undefined> {
    const [range, { pilot, query }] = [whole.upToSlots(this.method.mostSlots), this];
    for (let [attempt, index, aim] = [0, chosen, query.target]; attempt < attempts; attempt++) {
      const sized = await this.measure(range.at(index), attempt, trials);
      const { high } = sized.rate;
      if (high <= query.target) {
        const fuller = range.at((pilot.learn && (await this.expected(range, aim, index))) ?? index);
        if (loadOf({ table: fuller }) < WORTH_ANOTHER_TRY * loadOf(sized)) return sized;
        const again = await this.measure(fuller, attempt + 1, trials);
        return again.rate.high <= query.target ? again : sized;
      }
      if (index === range.last) break;
      if (!pilot.learn) aim *= Math.max(RETRY.most, (RETRY.aim * query.target) / high || 0);
      // Strides that grow, so that a pilot which was far wrong cannot hold the search up.
      const stride = Math.ceil(Math.abs(index) * RETRY_STRIDE.first * (RETRY_STRIDE.growth ** attempt - 1)) + 1;
      index = range.nearest(Math.max(index + stride, (await this.expected(range, aim, index)) ?? index));
    }
    return undefined;
  }

  /** A fuller table than another method has. `hope` is the fullest that is thought possible, where that is known. */
  async beat(range: TableRange, other: number, hope = other): Promise<Sized | undefined> {
    const [theirs, hoped] = [range.at(other), range.at(hope)];
    const gain = loadOf({ table: hoped }) / loadOf({ table: theirs }) - 1;
    if (gain < (this.pilot.leastGain?.(hoped) ?? 0)) return undefined;
    const fuller = range.upTo(other - 1);
    const chosen = await this.choose(fuller, hope);
    return chosen === undefined ? undefined : this.confirm(fuller, chosen, ATTEMPTS_WITH_FALLBACK);
  }

  /** The fullest table that a sharper method could hope for, where the pilot can tell. */
  async hope(range: TableRange, chosen: number): Promise<number | undefined> {
    const { pilot, query, runner } = this;
    const { mayBeWithin } = pilot;
    return mayBeWithin && range.firstThat((table) => mayBeWithin(table, query.target, runner), chosen, pilot.precision);
  }

  private async measure(table: LoadedTable, attempt: number, trials: number | undefined): Promise<Sized> {
    const { method, query, runner } = this;
    const retrySeed = attempt === 0 ? undefined : seedFor("attempt", attempt, table.seed);
    // A count's pilot has aimed at the very number of its trials.
    const count = trials ?? (method.name === "trials" ? this.trials : method.trialsFor(table, query));
    const tally = await tallyOf(
      method,
      { ...table, seed: retrySeed ?? table.seed },
      count,
      runner,
      "trials to confirm",
    );
    this.pilot.learn?.(tally);
    const sized = { table, rate: tally.rate, retrySeed };
    if (sized.rate.high <= query.target) this.onSafe(sized);
    return sized;
  }

  private expected(range: TableRange, target: number, start: number): Promise<number | undefined> {
    return range.firstThat(
      (table) => this.pilot.expectsWithin(table, target, this.runner),
      start,
      this.pilot.precision,
    );
  }
}

/** The fullest table of the range that is shown to meet the target, or undefined if none is. */
export async function smallestSafe(
  search: Search,
  runner: Runner,
  onSafe: (sized: Sized) => void,
): Promise<Sized | undefined> {
  const { range, target } = search;
  if (range.isEmpty) return undefined;
  const [query, guess] = [queryOf(search), range.guess(target)];
  const begin = (method: RateMethod, index: number): Contender =>
    new Contender(method, search, range.at(index), runner, onSafe);

  // A quick method tells how large the table is, and so which methods suit it.
  const quickMethod = search.method ?? roughMethod(range.at(guess), query);
  const quick = quickMethod && begin(quickMethod, guess);
  const rough = await quick?.choose(range, guess);
  const methods = search.method ? [search.method] : chooseMethods(range.at(rough ?? guess), query);
  const isInReserve = quick && rough !== undefined && !methods.includes(quick.method);
  const reserve = isInReserve ? await quick.confirm(range, rough, 1, FEW_REPEATS) : undefined;

  let best: Sized | undefined;
  for (const method of methods) {
    if (method === quickMethod) {
      if (rough !== undefined) best ??= await quick?.confirm(range, rough);
    } else if (best) {
      const index = range.indexOf(best.table);
      best = (await begin(method, index).beat(range, index)) ?? best;
    } else if (quick && rough !== undefined && !isInReserve) {
      const hope = await quick.hope(range, rough);
      best = await begin(method, hope ?? rough).beat(range, rough, hope);
    } else {
      const contender = begin(method, rough ?? guess);
      const chosen = await contender.choose(range, rough ?? guess);
      if (chosen !== undefined) best = await contender.confirm(range, chosen);
    }
  }
  return best ?? reserve;
}
