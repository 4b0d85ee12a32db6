// The exponent Φ of the cavity method, for a witness that holds a share p of the buckets. Its surplus is the items that
// are confined to it, less its slots, and a tilt y weighs a table by exp(y·surplus).
// docs/appendix/derivations.md has the derivation.
import type { TiltedPage, TiltedState } from "../pages/page.js";

/** m items with d buckets each, in n slots that are divided into such pages. */
export interface PagedItems {
  page: TiltedPage;
  d: number;
  n: number;
  m: number;
}

/** n·Φ, and its derivative in the tilt, which is the mean surplus. */
export interface ValueAndSlope {
  value: number;
  slope: number;
}

/** 1 − p is used throughout, since it can be far below rounding. */
export interface TiltedShare {
  outside: number;
  tilt: number;
}

/** The share of items that have a bucket outside, and the mean weight z of an item, as each of those loses e^−y. */
export function itemWeights(d: number, { outside, tilt }: TiltedShare): { escaping: number; z: number } {
  const escaping = -Math.expm1(d * Math.log1p(-outside));
  return { escaping, z: (1 - outside) ** d + escaping * Math.exp(-tilt) };
}

/** `state` is the page's at this demand. The slope holds where Φ is stationary in whatever else may vary. */
export function exponentAt(
  { d, n, m }: PagedItems,
  point: TiltedShare,
  demand: number,
  state: TiltedState,
): ValueAndSlope {
  const { outside, tilt } = point;
  const { escaping, z } = itemWeights(d, point);
  const c = -Math.expm1(-tilt);
  const logZ = z > 0.5 ? Math.log1p(-escaping * c) : Math.log(z);
  return {
    value: n * (state.logWeight + demand * outside * c) + m * logZ - tilt * (n - m),
    slope: n * state.vacant + Math.exp(-tilt) * (n * demand * outside - (m * escaping) / z) - (n - m),
  };
}
