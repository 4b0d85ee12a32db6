import { sum } from "../../support/collections.js";

/** Work that has been done, and the seconds that it took, added up over the threads. */
export interface Effort {
  work: number;
  seconds: number;
}

/** The rest of a call, of which one batch of trials may be only a part. */
export interface Surroundings {
  /** The effort of all batches so far. A forecast adds to it. */
  spent: Effort;
  /** The work that is expected after this batch. */
  later: number;
}

/**
 * Forecasts how long the rest of a call will take. Each pass has an expected amount of work. A pass that has begun is
 * timed by its own blocks. The other passes, and the batches to come, are timed by all the blocks that have finished.
 */
export class Forecast {
  private readonly done: Effort[];

  constructor(
    private readonly work: number[],
    private readonly jobs: number,
    private readonly call: Surroundings = { spent: { work: 0, seconds: 0 }, later: 0 },
  ) {
    this.done = work.map(() => ({ work: 0, seconds: 0 }));
  }

  enter(pass: number, work: number, seconds: number): void {
    for (const effort of [this.done[pass], this.call.spent]) {
      effort.work += work;
      effort.seconds += seconds;
    }
  }

  now(): { share: number; secondsLeft?: number } {
    const { spent, later } = this.call;
    if (spent.seconds === 0) return { share: 0 };
    const usualSecondsPerWork = spent.seconds / spent.work;
    const passes = this.done.map(
      ({ work, seconds }, pass) => (this.work[pass] - work) * (work ? seconds / work : usualSecondsPerWork),
    );
    const left = sum(passes) + later * usualSecondsPerWork;
    return { share: spent.seconds / (spent.seconds + left), secondsLeft: left / this.jobs };
  }
}
