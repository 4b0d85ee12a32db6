import { sum } from "../../support/collections.js";

export interface Spread {
  count: number;
  sd: number;
  median: number;
  p99: number;
  max: number;
}

/** Describes values given with their frequencies. Percentiles are by nearest rank, and so are values that occurred. */
export function describeHistogram(frequencies: Iterable<[value: number, times: number]>): Spread {
  const bins = [...frequencies].sort(([a], [b]) => a - b);
  const count = sum(bins.map(([, times]) => times));
  const mean = sum(bins.map(([value, times]) => value * times)) / count;
  const squares = sum(bins.map(([value, times]) => (value - mean) ** 2 * times));
  const percentile = (percent: number): number => {
    let rank = Math.ceil((percent * count) / 100);
    for (const [value, times] of bins) {
      rank -= times;
      if (rank <= 0) return value;
    }
    return NaN;
  };
  return {
    count,
    sd: Math.sqrt(squares / (count - 1)),
    median: percentile(50),
    p99: percentile(99),
    max: percentile(100),
  };
}

export function addCount(frequencies: Map<number, number>, value: number, times: number): void {
  frequencies.set(value, (frequencies.get(value) ?? 0) + times);
}

/** Values below this are counted in an array, which is several times as fast as a Map. */
const MOST_IN_ARRAY = 256;

/** Counts how often each whole number occurs. */
export class Histogram {
  private readonly small = new Float64Array(MOST_IN_ARRAY);
  private readonly large = new Map<number, number>();

  add(value: number, times = 1): void {
    if (value < MOST_IN_ARRAY) this.small[value] += times;
    else addCount(this.large, value, times);
  }

  addAll(pairs: [value: number, times: number][]): void {
    for (const [value, times] of pairs) this.add(value, times);
  }

  /** Each value that occurred, in rising order, with how often it did. */
  get pairs(): [value: number, times: number][] {
    const small: [number, number][] = [];
    for (let value = 0; value < MOST_IN_ARRAY; value++)
      if (this.small[value] > 0) small.push([value, this.small[value]]);
    return [...small, ...[...this.large].sort(([a], [b]) => a - b)];
  }
}

export function totalOf(pairs: [value: number, times: number][]): number {
  return sum(pairs.map(([value, times]) => value * times));
}
