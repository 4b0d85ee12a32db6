// Turns a cumulant generating function K into the chance that its whole-numbered variable reaches a threshold, by the
// saddlepoint approximation of Lugannani and Rice (1980). The saddle is the tilt y at which K′(y) is the threshold.
import { negativeEnd } from "../solvers.js";
import type { Cumulant } from "./cumulant.js";

/** A search may stop once it has bounded a chance by e to this power, which is far below any that is reported. */
export const NEGLIGIBLE_LOG = -80 * Math.LN2;
export const GREATEST_TILT = 64;

/** The tilt doubles up to this step, and later grows by a quarter, since far tilts can belong to another peak. */
const LONG_STEP = 0.5;
const TILT_PRECISION = 1e-7;
/** The relative step in the tilt, for the differences that give K″. */
const DIFFERENCE = 1e-3;
/**
 * Within this many standard deviations of the mean the formula is 0/0, so it is taken that far off, on the safe side.
 */
const NEAR_MEAN = 0.01;

export interface Threshold {
  least: number;
  /** A tilt that moves the variable by no more than about its standard deviation. */
  smallTilt: number;
  /** If the variable is a sum of a few large lumps, this is what they must add up to. */
  lumpsTotal?: number;
}

/** The upper tail of the normal distribution over its density, for x ≥ 0: by a series, or by Laplace's fraction. */
export function millsRatio(x: number): number {
  if (x < 3) {
    let series = 0;
    for (let i = 3, term = x; term > 1e-17; term *= (x * x) / i, i += 2) series += term;
    return Math.sqrt(Math.PI / 2) * Math.exp((x * x) / 2) - series;
  }
  let fraction = x;
  for (let i = 60; i > 0; i--) fraction = x + i / fraction;
  return 1 / fraction;
}

/** `exponent` is y·K′ − K, and `span` the distance between the variable's likely values. */
function lugannaniRice(tilt: number, exponent: number, curvature: number, span: number): number {
  const w = Math.sign(tilt) * Math.sqrt(2 * exponent);
  const u = (-Math.expm1(-tilt * span) / span) * Math.sqrt(curvature);
  const density = Math.exp(-exponent) / Math.sqrt(2 * Math.PI);
  const normalTail = w > 0 ? density * millsRatio(w) : 1 - density * millsRatio(-w);
  return normalTail + density * (1 / u - 1 / w);
}

/** K″, or undefined where K′ breaks off or jumps, as it does when its peak vanishes. */
function curvatureAt(K: Cumulant, tilt: number, smallTilt: number): number | undefined {
  const step = DIFFERENCE * Math.max(smallTilt, Math.min(1, Math.abs(tilt)));
  const [before, here, after] = [-step, 0, step].map((offset) => K(tilt + offset)?.slope ?? NaN);
  return Math.abs(after - 2 * here + before) < 0.1 * (after - before) ? (after - before) / (2 * step) : undefined;
}

function chanceAt(K: Cumulant, saddle: number, { smallTilt, lumpsTotal }: Threshold): number | undefined {
  const atSaddle = curvatureAt(K, saddle, smallTilt);
  if (atSaddle === undefined) return undefined;
  const nearest = NEAR_MEAN / Math.sqrt(atSaddle);
  const tilt = Math.abs(saddle) < nearest ? -nearest : saddle;
  const [at, curvature] = [K(tilt), tilt === saddle ? atSaddle : curvatureAt(K, tilt, smallTilt)];
  if (!at || curvature === undefined) return undefined;
  const exponent = tilt * at.slope - at.value;
  // The variance of a sum of lumps, over its mean, is the size of a lump.
  const span = Math.max(1, curvature / (lumpsTotal ?? Infinity));
  const chance = lugannaniRice(tilt, exponent, curvature, span);
  return chance > 0 ? Math.min(chance, tilt > 0 ? Math.exp(-exponent) : 1) : undefined;
}

/** The chance of reaching the threshold, or undefined if there is no saddle. */
export function tailOf(K: Cumulant, threshold: Threshold): number | undefined {
  const { least, smallTilt } = threshold;
  const direction = (K(0)?.slope ?? -Infinity) > least ? -1 : 1;
  // This is negative up to the saddle. A peak can vanish and come back as the tilt rises, so the search goes on across
  // a gap.
  const overshoot = (at: ReturnType<Cumulant>): number => direction * ((at?.slope ?? -Infinity) - least);
  let last = { at: 0, value: Math.min(overshoot(K(0)), -Number.MIN_VALUE) };
  while (Math.abs(last.at) < GREATEST_TILT) {
    const distance = Math.abs(last.at);
    const tilt = last.at + direction * Math.max(smallTilt, Math.min(distance, LONG_STEP), distance / 4);
    const at = K(tilt);
    // Chernoff's bound, which holds at any tilt. Below the mean it bounds the chance of falling short.
    const logBound = at ? at.value - tilt * least : 0;
    if (logBound < NEGLIGIBLE_LOG) return direction > 0 ? Math.exp(logBound) : 1;
    const next = { at: tilt, value: overshoot(at) };
    if (next.value >= 0) {
      const width = TILT_PRECISION * Math.abs(tilt);
      const saddle = negativeEnd(
        (each) => overshoot(K(each)),
        [last, next],
        () => width,
      );
      return chanceAt(K, saddle, threshold) ?? (direction > 0 ? undefined : 1);
    }
    last = next;
  }
  return direction > 0 ? undefined : 1;
}
