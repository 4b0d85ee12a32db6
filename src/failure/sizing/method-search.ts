// One method's search for a size. Its pilot chooses a table, and fresh trials confirm that choice. Only those fresh
// trials give the rate that is reported, so the choosing cannot bias it.

import type { LoadedTable } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import { costOf, type Pilot, type PilotedMethod, type Rate, type RateQuery, tallyOf } from "../methods/method.js";
import type { TableRange } from "./range.js";

/** After a miss, the next choice aims at `aim` times what would just have done, but at no less than `least` of its last aim. */
const RETRY = { aim: 0.9, least: 1 / 16 };
/** After further misses it also moves by at least the share `first` of its index, and `growth` times as far each time. */
const RETRY_STRIDE = { first: 1e-4, growth: 8 };
/** A confirmed table is returned at once, unless a table with this many times its load looks safe too. */
const WORTH_ANOTHER_TRY = 1.03;
/** For the forecast of the time left, a pilot's run is followed by this many times the work of the confirming trials. */
const WORK_AFTER_RUN = 1.5;

/** A table that was shown to meet the target. */
export interface Sized {
  table: LoadedTable;
  rate: Rate;
  /** After a first attempt, the rate's trials have this seed in place of the table's own. */
  retrySeed?: string;
}

export function loadOf(sized: Pick<Sized, "table"> | undefined): number {
  return sized ? sized.table.items / sized.table.n : 0;
}

/** A seed for further trials. Its new part goes in front, since the end of a long seed may be lost. */
export function seedFor(purpose: string, round: number, seed: string): string {
  return `${purpose}-${round + 1}-${seed}`;
}

export class MethodSearch {
  private readonly pilot: Pilot;
  private readonly trials: number;
  private runs = 0;

  /** `onSafe` is called with each table that is known to meet the target, in case the search is interrupted. */
  constructor(
    readonly method: PilotedMethod,
    private readonly query: RateQuery,
    near: LoadedTable,
    private readonly runner: Runner,
    private readonly onSafe: (sized: Sized) => void,
  ) {
    this.trials = method.trialsFor(near, query);
    this.pilot = method.pilot(query, this.trials, near);
  }

  /** Runs the pilot, each time on the table that it last chose, until it is sure of its choice. Returns that index. */
  async choose(whole: TableRange, start: number): Promise<number | undefined> {
    const { pilot, query } = this;
    const range = whole.upToSlots(this.method.mostSlots);
    if (range.isEmpty) return undefined;
    if (!pilot.run) return this.expected(range, query.target, start);
    let chosen: number | undefined = range.nearest(start);
    do {
      const index: number = chosen ?? range.last;
      const table = { ...range.at(index), seed: seedFor("pilot", this.runs++, range.open.seed) };
      const laterWork = WORK_AFTER_RUN * costOf(this.method, table, this.trials);
      const rateWith = await pilot.run(table, this.runner.before(laterWork));
      chosen = await this.expected(range, query.target, index);
      for (const { items } of [table, range.at(chosen ?? index)]) {
        const rate = rateWith?.(items);
        if (rate && rate.high <= query.target) this.onSafe({ table: { ...table, items }, rate });
      }
    } while (pilot.needsRun?.(range.at(chosen ?? range.last), this.runs));
    return chosen;
  }

  /** Moves on from `chosen` to safer tables until fresh trials meet the target, for at most `attempts` tables. */
  async confirm(whole: TableRange, chosen: number, attempts = Infinity, trials?: number): Promise<Sized | undefined> {
    const { target } = this.query;
    const range = whole.upToSlots(this.method.mostSlots);
    let index = chosen;
    let aim = target;
    for (let attempt = 0; attempt < attempts; attempt++) {
      const sized = await this.measure(range.at(index), attempt, trials);
      if (sized.rate.high <= target) return this.fullerIfSafe(range, sized, attempt + 1, trials);
      if (index === range.last) break;
      if (!this.pilot.learn && !this.pilot.rateOf)
        aim *= Math.max(RETRY.least, (RETRY.aim * target) / sized.rate.high || 0);
      // The strides grow, so that a pilot which was far wrong cannot hold the search up.
      const stride = Math.ceil(Math.abs(index) * RETRY_STRIDE.first * (RETRY_STRIDE.growth ** attempt - 1)) + 1;
      const expected = (await this.expected(range, aim, index)) ?? index;
      index = range.nearest(Math.max(index + stride, expected));
    }
    return undefined;
  }

  /** If the confirming trials show that a much fuller table would meet the target too, that one is tried, once. */
  private async fullerIfSafe(range: TableRange, sized: Sized, attempt: number, trials?: number): Promise<Sized> {
    if (!this.pilot.learn) return sized;
    const { target } = this.query;
    const index = range.indexOf(sized.table);
    const table = range.at((await this.expected(range, target, index)) ?? index);
    if (loadOf({ table }) < WORTH_ANOTHER_TRY * loadOf(sized)) return sized;
    const again = await this.measure(table, attempt, trials);
    return again.rate.high <= target ? again : sized;
  }

  private async measure(table: LoadedTable, attempt: number, trials: number | undefined): Promise<Sized> {
    const rate = await this.pilot.rateOf?.(table, this.runner);
    const sized = rate ? { table, rate } : await this.measureAfresh(table, attempt, trials);
    if (sized.rate.high <= this.query.target) this.onSafe(sized);
    return sized;
  }

  private async measureAfresh(table: LoadedTable, attempt: number, trials: number | undefined): Promise<Sized> {
    const { method, query, runner } = this;
    const retrySeed = attempt === 0 ? undefined : seedFor("attempt", attempt, table.seed);
    const seeded = { ...table, seed: retrySeed ?? table.seed };
    const count = trials ?? method.trialsToConfirm?.(table, query, this.trials) ?? method.trialsFor(table, query);
    const tally = await tallyOf(method, seeded, count, runner, "trials to confirm");
    this.pilot.learn?.(tally);
    return { table, rate: tally.rate, retrySeed };
  }

  private expected(range: TableRange, target: number, start: number): Promise<number | undefined> {
    const { pilot, runner } = this;
    return range.firstThat((table) => pilot.expectsWithin(table, target, runner), start, pilot.precision);
  }
}
