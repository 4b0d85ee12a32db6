import { Moments } from "../../math/stats/moments.js";
import type { TrialName } from "../../worker/tasks.js";
import type { Goal, Series, TrialValue } from "./series.js";

/**
 * A tally is what is known so far of one goal. Its size does not grow with the trials, unless it keeps each value.
 * Nothing in it may depend on the order in which trials arrive.
 */
export abstract class Tally<Asked extends Goal = Goal, Value extends TrialValue = TrialValue> {
  trials = 0;
  /** The values by trial number, with holes. They are kept only if the ledger sets this array. */
  values: Value[] | undefined;

  constructor(readonly goal: Asked) {}

  get complete(): boolean {
    return this.trials === this.goal.trials;
  }

  /** This is false if a shard or a partial merge has none of the goal's trials. */
  get hasRow(): boolean {
    return this.trials > 0 || this.complete;
  }

  add(trial: number, value: Value): void {
    if (trial >= this.goal.trials) return;
    if (this.values) this.values[trial] = value;
    this.trials++;
    this.count(value);
  }

  /** Adds one value and returns the tally, which then gives the row of a single trial. */
  of(value: Value): this {
    this.add(0, value);
    return this;
  }

  protected abstract count(value: Value): void;
}

/** A tally of values that are whole numbers. */
export class CountTally<Asked extends Goal = Goal> extends Tally<Asked, number> {
  readonly moments = new Moments();

  protected count(value: number): void {
    this.moments.add(value);
  }
}

/** How one kind of series is measured. */
export interface Measure {
  /** The entry of worker/tasks.ts that runs a trial. */
  trial: TrialName;
  /** If this is true, one trial answers every size of stash. */
  sharesStashes: boolean;
  /** Roughly how long a trial takes, in the time that the exact filler spends on one slot. */
  work(series: Series): number;
  /** The memory of a trial, if it is not that of the series' table. */
  bytes?(series: Series): number;
  tally(goal: Goal): Tally;
}

/** The measure of each kind of series. */
export type Measures = Readonly<Record<string, Measure>>;
