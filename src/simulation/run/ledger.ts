import { createHash } from "node:crypto";
import { groupBy } from "../../support/collections.js";
import { type Goal, passKey, type Series, seriesKey, type TrialValue } from "./series.js";
import type { Measure, Measures, Tally } from "./tally.js";

const CHUNK = 1024;

/**
 * A checksum shows whether a trial came twice with different values. It is never 0, and two different objects share one
 * with a chance of 2^−31.
 */
function checksum(value: TrialValue): number {
  if (typeof value === "number") return value + 1;
  return createHash("sha256").update(JSON.stringify(value)).digest().readInt32LE(0) | 1;
}

/** An account is one series, with a tally for each number of trials that is wanted of it. */
export class Account {
  readonly tallies: Tally[] = [];
  /** The most trials that any tally wants. */
  trials = 0;
  /** The trials before this one are not wanted. */
  first = 0;
  /** Checksums of the trials that came from journals, in chunks by trial number. New trials need none. */
  private readonly restored = new Map<number, Int32Array>();

  constructor(
    readonly series: Series,
    readonly measure: Measure,
  ) {}

  /** Whether the trial is wanted and was in no journal. */
  needs(trial: number): boolean {
    return trial >= this.first && trial < this.trials && !this.restored.get(Math.floor(trial / CHUNK))?.[trial % CHUNK];
  }

  get needsAll(): boolean {
    return this.restored.size === 0 && this.first === 0;
  }

  add(trial: number, value: TrialValue): void {
    for (const tally of this.tallies) tally.add(trial, value);
  }

  /** Counts a journal's trial once, however often it comes. Returns false if it came before with another value. */
  restore(trial: number, value: TrialValue): boolean {
    if (trial < this.first || trial >= this.trials) return true;
    const chunkNumber = Math.floor(trial / CHUNK);
    let chunk = this.restored.get(chunkNumber);
    if (!chunk) {
      chunk = new Int32Array(Math.min(CHUNK, this.trials));
      this.restored.set(chunkNumber, chunk);
    }
    if (chunk[trial % CHUNK] !== 0) return chunk[trial % CHUNK] === checksum(value);
    chunk[trial % CHUNK] = checksum(value);
    this.add(trial, value);
    return true;
  }
}

/** The trials that a run needs, and those that it has so far. Goals that share a series share its trials. */
export class Ledger {
  /** A pass is the accounts that one fill answers together, such as several stashes. Their order decides the shards. */
  readonly passes: Account[][];
  private readonly accounts = new Map<string, Account>();

  constructor(
    goals: Goal[],
    measures: Measures,
    readonly keepsValues = false,
  ) {
    for (const goal of goals) {
      const account = this.accountOf(goal) ?? new Account(goal, measures[goal.kind]);
      this.accounts.set(seriesKey(goal), account);
      account.trials = Math.max(account.trials, goal.trials);
      if (this.findTally(goal)) continue;
      const tally = account.measure.tally(goal);
      if (keepsValues) tally.values = [];
      account.tallies.push(tally);
    }
    this.passes = groupBy(this.accounts.values(), ({ series, measure }) => passKey(series, measure.sharesStashes));
  }

  accountOf(series: Series): Account | undefined {
    return this.accounts.get(seriesKey(series));
  }

  talliesOf(goals: Goal[]): Tally[] {
    return goals.flatMap((goal) => this.findTally(goal) ?? []);
  }

  private findTally(goal: Goal): Tally | undefined {
    return this.accountOf(goal)?.tallies.find((tally) => tally.goal.trials === goal.trials);
  }
}
