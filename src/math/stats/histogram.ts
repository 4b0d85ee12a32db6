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
