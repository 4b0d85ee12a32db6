import type { Shape } from "../../model/shape.js";
import { byPageModel } from "../../model/variants.js";
import { unpagedExponent } from "./bound/exponent.js";
import { pagedExponent } from "./bound/paged-exponent.js";
import { safeLoad } from "./bound/safe-load.js";
import { memoise } from "./memoise.js";

export interface LowerBounds {
  /** The bound from the paper's formulas as printed. */
  printed: number;
  /** The bound if the paper's p1 also counts the pages that have k − 1 slots in the set. */
  tight: number;
}

/** The time to solve a paged bound grows in proportion to t. */
export const LARGEST_BOUNDED_PAGE = 512;

/** Loads below which Porat and Shalem's union bound shows success as n → ∞, or undefined where it does not apply. */
export function lowerBounds({ variant, d, k, t }: Shape): LowerBounds | undefined {
  // Both theorems' conditions, dk > 2 and dk > k + 1, exclude only this case.
  if (d * k === 2) return undefined;
  const aligned = (): LowerBounds => pagedBounds(d, k, k);
  return byPageModel(
    { variant },
    {
      aligned,
      runs: () => (t === k ? aligned() : undefined),
      subsets: () => (t === k ? aligned() : chooseKBounds(d, k, t)),
    },
  );
}

function chooseKBounds(d: number, k: number, t: number): LowerBounds | undefined {
  if (t === Infinity) return unpagedBounds(d, k);
  return t % k === 0 && t <= LARGEST_BOUNDED_PAGE ? pagedBounds(d, k, t) : undefined;
}

const unpagedBounds = memoise((d: number, k: number): LowerBounds => {
  const x0 = Math.exp(-2 / (d * k - 2));
  const bound = safeLoad(unpagedExponent(d, k), x0);
  return { printed: bound, tight: bound };
});

function pagedBounds(d: number, k: number, t: number): LowerBounds {
  return { printed: pagedBound(d, k, t, k), tight: pagedBound(d, k, t, k - 1) };
}

const pagedBound = memoise((d: number, k: number, t: number, fewestCounted: number): number => {
  const x1 = Math.exp(-(k + 1) / (d * k - (k + 1)));
  return safeLoad(pagedExponent(d, k, t, fewestCounted), x1);
});
