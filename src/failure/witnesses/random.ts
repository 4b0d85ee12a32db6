import { type Key, mix } from "../../model/draw.js";
import { trialKey } from "../../model/keys.js";
import { largest } from "../../support/collections.js";

/** One of the independent streams of random numbers that a trial's key gives. */
export class Random {
  /** The key with which the stream's own items are hashed. */
  readonly key: Key;
  private counter = 0;

  constructor(trial: Key, stream: number) {
    this.key = trialKey(trial, stream);
  }

  /** A uniform number between 0 and 1. */
  fraction(): number {
    const { key } = this;
    return ((mix(mix(this.counter++ ^ key[3], key[2]) + key[1], key[0]) >>> 0) + 0.5) * 2 ** -32;
  }

  below(bound: number): number {
    return Math.floor(this.fraction() * bound);
  }

  /** Draws an index, with the chances whose running totals are given. */
  pick(totals: number[]): number {
    const mark = this.fraction() * totals[totals.length - 1];
    let [low, high] = [0, totals.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (totals[middle] > mark) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Writes `count` different numbers below `bound`, in no particular order (Floyd's method). */
  writeSubset(count: number, bound: number, chosen: Int32Array | number[], from: number): void {
    for (let at = from, top = bound - count; top < bound; at++, top++) {
      const value = this.below(top + 1);
      let earlier = from;
      while (earlier < at && chosen[earlier] !== value) earlier++;
      chosen[at] = earlier < at ? top : value;
    }
  }

  shuffle<Value>(values: { length: number; [index: number]: Value }): void {
    for (let last = values.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const value = values[last];
      values[last] = values[other];
      values[other] = value;
    }
  }
}

export function runningTotals(weights: number[]): number[] {
  let total = 0;
  return weights.map((weight) => {
    total += weight;
    return total;
  });
}

/** The running totals of weights that are given as logarithms. */
export function runningTotalsOfLogs(logs: number[]): number[] {
  const top = largest(logs);
  return runningTotals(logs.map((log) => Math.exp(log - top)));
}
