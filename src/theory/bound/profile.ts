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
  /** ln of the number of such sets, per slot of the table. */
  entropy: number;
  /** The covariances over pages of `outside` and `farOutside`, less what a page's number of gaps explains. */
  spread: { outside: number; farOutside: number; both: number };
  /** The regression slopes of `outside` and `farOutside` on a page's number of gaps. */
  perGap: Reach;
}

/** Well above the rounding noise of the largest tilts. */
const GAP_TOLERANCE = 1e-9;
const MAX_GAP_STEPS = 200;
/** Skipping the exponential of pages this rare saves most of the time on large pages. */
const NEGLIGIBLE_LOG_SHARE = -60;

/**
 * The profiles that have the most sets for their `Reach`. The worst profile is always one of them.
 * Arrays are indexed by a page's gaps, the t − i slots that are not in the set.
 */
export class ProfileFamily {
  private readonly logWays: Float64Array;
  private readonly outside: Float64Array;
  private readonly farOutside: Float64Array;
  private readonly shares: Float64Array;

  /** Pages with fewer than `fewestCounted` slots in the set are left out of the paper's p1. */
  constructor(
    k: number,
    private readonly t: number,
    fewestCounted: number,
  ) {
    this.logWays = new Float64Array(t + 1);
    this.outside = new Float64Array(t + 1);
    this.farOutside = new Float64Array(t + 1);
    this.shares = new Float64Array(t + 1);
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
      const { logTotal, mean, variance } = this.weigh(tilt);
      const excess = Math.log(mean / target);
      if (Math.abs(excess) < GAP_TOLERANCE || step === MAX_GAP_STEPS) {
        return this.summarise(tilt, logTotal, mean, variance, target);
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

  /** Fills `shares` for this tilt, and returns ln of their normaliser and the moments of the gaps. */
  private weigh(tilt: Tilt): { logTotal: number; mean: number; variance: number } {
    const { t, logWays, outside, farOutside, shares } = this;
    let largest = -Infinity;
    for (let gaps = 0; gaps <= t; gaps++) {
      shares[gaps] =
        logWays[gaps] + tilt.gap * gaps + tilt.outside * outside[gaps] + tilt.farOutside * farOutside[gaps];
      largest = Math.max(largest, shares[gaps]);
    }
    let total = 0;
    let mean = 0;
    for (let gaps = 0; gaps <= t; gaps++) {
      const logShare = shares[gaps] - largest;
      shares[gaps] = logShare < NEGLIGIBLE_LOG_SHARE ? 0 : Math.exp(logShare);
      total += shares[gaps];
      mean += shares[gaps] * gaps;
    }
    mean /= total;
    let variance = 0;
    for (let gaps = 0; gaps <= t; gaps++) {
      shares[gaps] /= total;
      variance += shares[gaps] * (gaps - mean) ** 2;
    }
    return { logTotal: largest + Math.log(total), mean, variance };
  }

  private summarise(tilt: Tilt, logTotal: number, mean: number, variance: number, target: number): Profile {
    const { t, shares } = this;
    let outside = 0;
    let farOutside = 0;
    const perGap = { outside: 0, farOutside: 0 };
    for (let gaps = 0; gaps <= t; gaps++) {
      const leverage = (shares[gaps] * (gaps - mean)) / variance;
      outside += shares[gaps] * this.outside[gaps];
      farOutside += shares[gaps] * this.farOutside[gaps];
      perGap.outside += leverage * this.outside[gaps];
      perGap.farOutside += leverage * this.farOutside[gaps];
    }
    const spread = { outside: 0, farOutside: 0, both: 0 };
    for (let gaps = 0; gaps <= t; gaps++) {
      const a = this.outside[gaps] - outside - perGap.outside * (gaps - mean);
      const b = this.farOutside[gaps] - farOutside - perGap.farOutside * (gaps - mean);
      spread.outside += shares[gaps] * a * a;
      spread.farOutside += shares[gaps] * b * b;
      spread.both += shares[gaps] * a * b;
    }
    // Carry the moments the last hair's breadth to the target, so that stopping short leaves no first-order error.
    outside += perGap.outside * (target - mean);
    farOutside += perGap.farOutside * (target - mean);
    const entropy = (logTotal - tilt.gap * target - tilt.outside * outside - tilt.farOutside * farOutside) / t;
    return { tilt, entropy, outside, farOutside, spread, perGap };
  }
}
