import { binomial } from "../combinatorics.js";
import type { Reach } from "./exponent.js";

/** The multipliers of a profile â_i ∝ C(t, i)·exp(gap·(t − i) + outside·outside_i + farOutside·farOutside_i). */
export interface Tilt {
  gap: number;
  outside: number;
  farOutside: number;
}

/** A distribution of pages by how many of their slots are in the set, reduced to what the exponent needs. */
export interface Profile extends Reach {
  tilt: Tilt;
  /** The log of the number of such sets, per slot of the table. */
  entropy: number;
  /** The covariances over pages of `outside` and `farOutside`, less what a page's number of gaps explains. */
  spread: { outside: number; farOutside: number; both: number };
  /** The regression slopes of `outside` and `farOutside` on a page's number of gaps. */
  perGap: Reach;
}

/** This tolerance is well above the rounding noise of the largest tilts. */
const GAP_TOLERANCE = 1e-9;
const MAX_GAP_STEPS = 200;
/** Skipping the exponential of pages this rare saves most of the time on large pages. */
const NEGLIGIBLE_LOG_SHARE = -60;
/** A change of `gap` that moves no logarithm by more than this leaves them negligible, and needs no exponentials. */
const SMALL_SHIFT = 15;

/**
 * The profiles that have the most sets for their `Reach`. The worst profile is always one of them.
 * Arrays are indexed by a page's gaps, the t − i slots that are not in the set.
 */
export class ProfileFamily {
  private readonly logWays: Float64Array;
  private readonly outside: Float64Array;
  private readonly farOutside: Float64Array;
  /** The kinds of page that are not negligible under the last tilt, by their gaps, and their weights. */
  private readonly kinds: Int32Array;
  private readonly weights: Float64Array;
  private kindCount = 0;
  /**
   * The `gap` at which those kinds were chosen, the `gap` of the weights, and the log of what the weights were divided
   * by.
   */
  private chosenAt = 0;
  private weighedAt = 0;
  private logScale = 0;

  /** Pages with fewer than `fewestCounted` slots in the set are left out of the paper's p1. */
  constructor(
    k: number,
    private readonly t: number,
    fewestCounted: number,
  ) {
    this.logWays = new Float64Array(t + 1);
    this.outside = new Float64Array(t + 1);
    this.farOutside = new Float64Array(t + 1);
    this.kinds = new Int32Array(t + 1);
    this.weights = new Float64Array(t + 1);
    const buckets = binomial(t, k);
    for (let gaps = 1; gaps <= t; gaps++) {
      const inSet = t - gaps;
      const oneOutside = inSet >= fewestCounted ? (gaps * binomial(inSet, k - 1)) / buckets : 0;
      this.logWays[gaps] = this.logWays[gaps - 1] + Math.log((inSet + 1) / gaps);
      this.outside[gaps] = 1 - binomial(inSet, k) / buckets;
      // With one gap, or one slot a bucket, the difference is exactly 0 and rounding must not say otherwise.
      const canBeFar = oneOutside === 0 || Math.min(gaps, k) > 1;
      this.farOutside[gaps] = canBeFar ? this.outside[gaps] - oneOutside : 0;
    }
  }

  /** The profile of this tilt, with `tilt.gap` (a first guess) adjusted so that the set holds a share x of the slots. */
  withShare(x: number, guess: Tilt): Profile {
    const target = this.t * (1 - x);
    const tilt = { ...guess };
    let [low, high] = [-Infinity, Infinity];
    // Newton's method on ln(mean gaps), which rises with tilt.gap, kept inside the bracket found so far.
    for (let step = 1, stride = 1; ; step++) {
      if (step === 1 || Math.abs(tilt.gap - this.chosenAt) * this.t > SMALL_SHIFT) this.weigh(tilt);
      else this.reweigh(tilt.gap);
      const { total, mean, variance } = this.moments();
      const excess = Math.log(mean / target);
      if (Math.abs(excess) < GAP_TOLERANCE || step === MAX_GAP_STEPS) {
        return this.summarise(tilt, total, mean, variance, target);
      }
      if (excess > 0) high = tilt.gap;
      else low = tilt.gap;
      let move = (-excess * mean) / variance;
      if (!(Math.abs(move) <= stride)) {
        move = -Math.sign(excess) * stride;
        stride *= 2;
      }
      const next = tilt.gap + move;
      tilt.gap = next > low && next < high ? next : (low + high) / 2;
    }
  }

  private weigh(tilt: Tilt): void {
    const { t, logWays, outside, farOutside, kinds, weights } = this;
    const { gap, outside: byOutside, farOutside: byFar } = tilt;
    let largest = -Infinity;
    let count = 0;
    for (let gaps = 0; gaps <= t; gaps++) {
      const log = logWays[gaps] + gap * gaps + byOutside * outside[gaps] + byFar * farOutside[gaps];
      if (log > largest) largest = log;
      if (log < largest + NEGLIGIBLE_LOG_SHARE) continue;
      kinds[count] = gaps;
      weights[count++] = log;
    }
    this.kindCount = 0;
    for (let index = 0; index < count; index++) {
      if (weights[index] < largest + NEGLIGIBLE_LOG_SHARE) continue;
      kinds[this.kindCount] = kinds[index];
      weights[this.kindCount++] = Math.exp(weights[index] - largest);
    }
    this.chosenAt = this.weighedAt = gap;
    this.logScale = largest;
  }

  /** For another `gap`, each weight gains a factor that is the last one's times a constant. */
  private reweigh(gap: number): void {
    const { kinds, weights, kindCount } = this;
    const change = gap - this.weighedAt;
    const growth = Math.expm1(change);
    // The gain is the factor minus one, so that rounding does not add up along the pages.
    let gain = 0;
    for (let index = 0; index < kindCount; index++) {
      const follows = index > 0 && kinds[index] === kinds[index - 1] + 1;
      gain = follows ? gain + growth + gain * growth : Math.expm1(change * kinds[index]);
      weights[index] *= gain > -0.5 ? 1 + gain : Math.exp(change * kinds[index]);
    }
    this.weighedAt = gap;
  }

  /** The total weight, and the mean and variance of a page's gaps. */
  private moments(): { total: number; mean: number; variance: number } {
    const { kinds, weights, kindCount } = this;
    let total = 0;
    let mean = 0;
    for (let index = 0; index < kindCount; index++) {
      total += weights[index];
      mean += weights[index] * kinds[index];
    }
    mean /= total;
    let squares = 0;
    for (let index = 0; index < kindCount; index++)
      squares += weights[index] * (kinds[index] - mean) * (kinds[index] - mean);
    return { total, mean, variance: squares / total };
  }

  private summarise(tilt: Tilt, total: number, mean: number, variance: number, target: number): Profile {
    const { t, kinds, weights, kindCount, outside: outsideOf, farOutside: farOf } = this;
    let outside = 0;
    let farOutside = 0;
    let outsidePerGap = 0;
    let farPerGap = 0;
    for (let index = 0; index < kindCount; index++) {
      const gaps = kinds[index];
      const leverage = weights[index] * (gaps - mean);
      outside += weights[index] * outsideOf[gaps];
      farOutside += weights[index] * farOf[gaps];
      outsidePerGap += leverage * outsideOf[gaps];
      farPerGap += leverage * farOf[gaps];
    }
    outside /= total;
    farOutside /= total;
    const perGap = { outside: outsidePerGap / (total * variance), farOutside: farPerGap / (total * variance) };
    let aa = 0;
    let bb = 0;
    let ab = 0;
    for (let index = 0; index < kindCount; index++) {
      const gaps = kinds[index];
      const a = outsideOf[gaps] - outside - perGap.outside * (gaps - mean);
      const b = farOf[gaps] - farOutside - perGap.farOutside * (gaps - mean);
      aa += weights[index] * a * a;
      bb += weights[index] * b * b;
      ab += weights[index] * a * b;
    }
    const spread = { outside: aa / total, farOutside: bb / total, both: ab / total };
    const logTotal = this.logScale + Math.log(total);
    // The moments are moved the last small way to the target, so that stopping short leaves no first-order error.
    outside += perGap.outside * (target - mean);
    farOutside += perGap.farOutside * (target - mean);
    const entropy = (logTotal - tilt.gap * target - tilt.outside * outside - tilt.farOutside * farOutside) / t;
    return { tilt, entropy, outside, farOutside, spread, perGap };
  }
}
