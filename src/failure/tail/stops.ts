import { addCount } from "../../math/stats/histogram.js";

/**
 * Holds where some fills stopped, that is, how many items each took in. That gives the rate for any number of items.
 */
export class Stops {
  trials = 0;
  private readonly times = new Map<number, number>();
  /** The stops in rising order, each with the number of fills that stopped there or before. */
  private sorted: [stop: number, soFar: number][] | undefined;

  /** Enters `fills` fills that took in `stop` items, and not the next. */
  add(stop: number, fills = 1): void {
    addCount(this.times, stop, fills);
    this.trials += fills;
    this.sorted = undefined;
  }

  failuresWith(items: number): number {
    return this.rising.findLast(([stop]) => stop < items)?.[1] ?? 0;
  }

  /** The most items with which at most `failures` fills failed. */
  mostItemsFor(failures: number): number {
    return this.rising.find(([, soFar]) => soFar > failures)?.[0] ?? Infinity;
  }

  private get rising(): [number, number][] {
    let soFar = 0;
    this.sorted ??= [...this.times]
      .sort(([a], [b]) => a - b)
      .map(([stop, times]) => {
        soFar += times;
        return [stop, soFar];
      });
    return this.sorted;
  }
}
