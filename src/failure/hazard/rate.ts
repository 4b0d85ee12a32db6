// Turns the repeats' summed hazards H into a failure rate. A table fails when a Poisson(H) count overflows its stash,
// and ln H is taken to be normal over tables. If it varies widely, untypical tables outweigh any mean, and only an
// upper end is given.
import { meanHalfWidth, type RateRange } from "../../math/stats/intervals.js";
import { Moments } from "../../math/stats/moments.js";
import { poissonTail } from "../../math/theory/poisson.js";
import { smallest } from "../../support/collections.js";
import { HUGE_HAZARD } from "./repeat.js";

/**
 * Up to this standard deviation of ln H, the mean of some repeats has been close to counts. The limit is lower for a
 * small table under churn. Its life passes through many states, of which a repeat reads one, and the worst are likelier
 * than a normal ln H implies.
 */
const MOST_LOG_SD = { usual: 2, smallLife: 0.75 };
/** A sum is not used if more than this share of the repeats saw too little for it. */
const MOST_UNSEEN = 0.1;
/**
 * This factor allows for joining the readings on a log scale and scaling them, which has put rates up to 0.21 bit too
 * low.
 */
const MODEL_MARGIN = 1.25;
/** A rate's value is not given if its upper end is more than this many times as high. */
const WIDEST = 30;
/** Values and their logarithms are kept as whole numbers, so that sums do not depend on order. */
const UNIT = 2 ** -150;
const LOG = { least: -100, unit: 2 ** -20 };
/** The normal distribution is summed over these numbers of standard deviations. */
const DEVIATIONS = Array.from({ length: 81 }, (_, index) => (index - 24) / 4);

/** The chance that more than `stash` inserts give up, if H has this mean, and ln H this standard deviation. */
function overflowChance(mean: number, logSd: number, stash: number): number {
  let [total, weights] = [0, 0];
  for (const deviation of DEVIATIONS) {
    const weight = Math.exp(-(deviation ** 2) / 2);
    total += weight * poissonTail(mean * Math.exp(logSd * deviation - logSd ** 2 / 2), stash + 1);
    weights += weight;
  }
  return total / weights;
}

/** What a rate depends on beside the repeats. */
export interface Overflow {
  stash: number;
  /** How many of the tables that were read make up the real one. */
  averaged: number;
  isSmallLife?: boolean;
}

/** One of the sums of `summedHazards`, over the repeats. */
class RepeatedSum {
  private readonly logs = new Moments();
  private readonly sums = new Moments();
  unseen = 0;

  add(hazard: number): void {
    if (hazard < 0) this.unseen++;
    this.sums.add(Math.round(Math.abs(hazard) / UNIT));
    this.logs.add(Math.round(Math.max(0, Math.log(Math.abs(hazard)) - LOG.least) / LOG.unit));
  }

  get mean(): number {
    return this.sums.mean * UNIT;
  }

  /** `count` is the number of repeats that the interval is for. Returns undefined if this sum cannot be used. */
  rate({ stash, averaged, isSmallLife }: Overflow, count = this.logs.count): Required<RateRange> | undefined {
    const logSd = this.logs.sd * LOG.unit || 0;
    const mostLogSd = MOST_LOG_SD[isSmallLife ? "smallLife" : "usual"];
    if (logSd > mostLogSd || this.unseen > MOST_UNSEEN * this.logs.count) return undefined;
    const { mean } = this;
    // This allows for the untypical tables that the repeats did not happen to meet.
    const upperMean = Math.max(mean, Math.exp(this.logs.mean * LOG.unit + LOG.least + logSd ** 2 / 2));
    // Cox's interval for the mean of a log-normal variable, with Student's quantile.
    const margin = MODEL_MARGIN * Math.exp(meanHalfWidth(logSd * Math.sqrt(1 + logSd ** 2 / 2), count));
    const overTables = logSd / Math.sqrt(averaged);
    const widest = overTables + meanHalfWidth(overTables, count) / Math.SQRT2;
    return {
      value: overflowChance(mean, overTables, stash),
      low: overflowChance(mean / margin, overTables, stash),
      high: Math.max(...[overTables, widest].map((sd) => overflowChance(upperMean * margin, sd, stash))),
    };
  }
}

export class Hazards {
  private readonly sums: RepeatedSum[] = [];
  /** The number of repeats whose table failed many times over, and so have no sums. */
  private hopeless = 0;
  private count = 0;

  add(hazards: number[]): void {
    this.count++;
    if (hazards[0] === HUGE_HAZARD) this.hopeless++;
    else
      for (const [index, hazard] of hazards.entries()) {
        this.sums[index] ??= new RepeatedSum();
        this.sums[index].add(hazard);
      }
  }

  /** The upper end that many more repeats could at best give, if they showed that the sums hardly vary. */
  lowestHigh(stash: number): number {
    const mean = this.hopeless > 0 ? HUGE_HAZARD : smallest(this.sums.map((sum) => sum.mean));
    return poissonTail(MODEL_MARGIN * mean, stash + 1);
  }

  /** Whether most repeats saw too little for the table's own sum. */
  get isMostlyUnseen(): boolean {
    return 2 * (this.sums[0]?.unseen ?? 0) > this.count;
  }

  /** With `count`, this gives what that many repeats like these would. The upper end is NaN for one repeat. */
  rate(overflow: Overflow, count?: number): RateRange {
    if (this.hopeless > 0) return { ...(this.hopeless === this.count && { value: 1 }), high: 1 };
    const [own, ...looser] = this.sums.map((sum) => sum.rate(overflow, count));
    if (own && !(own.high > WIDEST * own.value)) return own;
    return { high: Math.min(1, ...[own, ...looser].map((each) => each?.high ?? 1)) };
  }
}
