// The 95% interval for the mean of some repeats. Its coverage is tested, and not proved.
import { meanHalfWidth } from "../../math/stats/intervals.js";
import { Moments } from "../../math/stats/moments.js";
import { cutoffFor, MINOR_SHARE } from "./estimate.js";

export interface MeanAndSd {
  mean: number;
  sd: number;
  count: number;
}

/** Rates and their logarithms are kept as whole multiples of these units, so that sums do not depend on order. */
const UNIT = 2 ** -160;
const LOG_UNIT = 2 ** -20;
/** An interval is at least this wide, since even repeats that agree exactly have rounding in them. */
const LEAST_WIDTH = 1e-6;
/**
 * If the logarithms of the large parts vary by more than this, their mean rests on runs that a sample seldom holds. The
 * lower figure applies where a greater small part hides that variation.
 */
const SKEWED_LOG_SD = { alone: 1, hidden: 0.4 };

/**
 * The factors from a mean to the ends of its interval. Repeats are skewed to the right, so Student's interval is laid
 * on a log scale, and is longer above by its own square.
 */
function factors({ mean, sd, count }: MeanAndSd): [low: number, high: number] {
  const relative = meanHalfWidth(sd, count) / (mean || 1) + LEAST_WIDTH;
  return [Math.exp(-relative), Math.exp(relative + relative ** 2)];
}

/** The upper end also allows for a minor part that the roulette let no repeat see. Both ends are NaN for one repeat. */
export function estimateInterval(repeats: MeanAndSd): [low: number, high: number] {
  const { mean, count } = repeats;
  const [low, high] = factors(repeats);
  return [Math.min(1, mean * low), Math.min(1, mean * (high + (3 * MINOR_SHARE) / count))];
}

function inRates({ mean, sd, count }: Moments): MeanAndSd {
  return { mean: mean * UNIT, sd: sd * UNIT, count };
}

export class Repeats {
  private readonly totals = new Moments();
  /** The large parts, each with the roulette's cutoff added, so that those which it ended have a logarithm. */
  private readonly larges = new Moments();
  private readonly logs = new Moments();

  add(small: number, large: number): void {
    const units = Math.round((large + cutoffFor(small)) / UNIT);
    this.totals.add(Math.round((small + large) / UNIT));
    this.larges.add(units);
    this.logs.add(Math.round(Math.log(units) / LOG_UNIT));
  }

  get mean(): number {
    return this.totals.mean * UNIT;
  }

  /**
   * A skewed large part also gets an upper end of its own, with no less spread than a log-normal variable like it has.
   */
  get interval(): [low: number, high: number] {
    const [low, high] = estimateInterval(inRates(this.totals));
    const large = inRates(this.larges);
    const logSd = this.logs.sd * LOG_UNIT;
    if (!(logSd > SKEWED_LOG_SD[large.mean < this.mean / 2 ? "hidden" : "alone"])) return [low, high];
    // The square of a sample's sd over its mean is at most its count.
    const sd = Math.max(large.sd, large.mean * Math.sqrt(Math.min(large.count, Math.expm1(logSd ** 2))));
    const apart = Math.min(1, this.mean + large.mean * (factors({ ...large, sd })[1] - 1));
    return [low, Math.max(high, apart)];
  }
}
