import jStat from "jstat";

const TAIL = 0.025;

/** Half the width of the 95% interval for a mean (Student, 1908). It is NaN for one value. */
export function meanHalfWidth(sd: number, count: number): number {
  if (count < 2) return NaN;
  // jStat loses digits at 10^8 degrees of freedom; the quantile has settled to six by 10^6.
  return (jStat.studentt.inv(1 - TAIL, Math.min(count - 1, 1e6)) * sd) / Math.sqrt(count);
}

/** The exact 95% interval for a rate (Clopper and Pearson, 1934). */
export function rateInterval(events: number, trials: number): [low: number, high: number] {
  return [
    events === 0 ? 0 : jStat.beta.inv(TAIL, events, trials - events + 1),
    events === trials ? 1 : jStat.beta.inv(1 - TAIL, events + 1, trials - events),
  ];
}

/** The interval of a mean, cut to the values that the quantity can take. Its ends are NaN for one value. */
export function meanInterval(
  { mean, sd, count }: { mean: number; sd: number; count: number },
  least: number,
  most: number,
): [low: number, high: number] {
  const halfWidth = meanHalfWidth(sd, count);
  return [Math.max(least, mean - halfWidth), Math.min(most, mean + halfWidth)];
}

/** A chance of failure, with the ends of its 95% interval. */
export interface RateRange {
  /** The value is undefined if only an upper end is known. */
  value?: number;
  low?: number;
  /** The upper end is NaN if there was only one repeat. */
  high: number;
}
