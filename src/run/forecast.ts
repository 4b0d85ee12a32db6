import { sum } from "../model/collections.js";

/**
 * How long the rest of a run will take. Each pass has an expected amount of work. A pass that has begun is timed by
 * its own blocks, and the others by all that have finished.
 */
export class Forecast {
  private readonly done: number[];
  private readonly seconds: number[];

  constructor(
    private readonly work: number[],
    private readonly jobs: number,
  ) {
    this.done = work.map(() => 0);
    this.seconds = work.map(() => 0);
  }

  enter(pass: number, work: number, seconds: number): void {
    this.done[pass] += work;
    this.seconds[pass] += seconds;
  }

  now(): { share: number; secondsLeft?: number } {
    const { work, done, seconds } = this;
    const spent = sum(seconds);
    if (spent === 0) return { share: 0 };
    const usualPace = spent / sum(done);
    const left = sum(
      work.map((all, pass) => (all - done[pass]) * (done[pass] ? seconds[pass] / done[pass] : usualPace)),
    );
    return { share: spent / (spent + left), secondsLeft: left / this.jobs };
  }
}
