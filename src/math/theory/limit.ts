import { MAX_CANDIDATES, type Shape } from "../../model/shape.js";
import { byPageModel, listedBuckets, traitsOf, type VariantName } from "../../model/variants.js";
import { cavityThreshold } from "./cavity.js";
import { sampledLimit, singleSlotsLimit } from "./listed-limit.js";
import { memoise } from "./memoise.js";
import { chooseKPage, LARGEST_COUNTED_PAGE } from "./pages/choose-k.js";
import { chooseTwoPage } from "./pages/choose-two.js";
import { overlapPage } from "./pages/overlap.js";
import { singleBucketPage } from "./pages/single-bucket.js";

export interface Limit {
  value: number;
  /**
   * The most by which `value` differs from the exact solution of the cavity equations. For a sampled limit, it is four
   * standard errors.
   */
  error: number;
}

/** This error covers rounding and truncation wherever the page is solved exactly. */
const NUMERICAL_ERROR = 1e-8;

/** The load at the first failure as n → ∞, by the cavity method. */
export function limit({ variant, d, k, t }: Shape): Limit {
  return limitOf(variant, d, k, t);
}

/** The user's own buckets have a limit only for a page of fixed size. */
export function hasLimit(shape: Shape): boolean {
  const { theory, own } = traitsOf(shape);
  return own ? shape.t < Infinity : theory !== undefined;
}

/** The highest load that is worth trying. A variant with no known limit is taken to fill every slot. */
export function highestLoad(shape: Shape): number {
  return hasLimit(shape) ? limit(shape).value : 1;
}

/** Limits are remembered, since the rows of a grid share a shape across their sizes, stashes and strategies. */
const limitOf = memoise((variant: VariantName, d: number, k: number, t: number): Limit => {
  const buckets = listedBuckets({ variant, t });
  if (buckets) return k === 1 ? solved(singleSlotsLimit(buckets, d, t)) : sampledLimit(buckets, d, k, t);
  // Two single slots make a random graph, whose root merges with the trivial one as the giant component appears.
  if (d * k === 2) return solved(1 / 2);
  return byPageModel(
    { variant },
    {
      subsets: () => chooseKLimit({ variant, d, k, t }),
      runs: () => solved(cavityThreshold(overlapPage(k, t), d)),
      aligned: () => solved(alignedThreshold(d, k)),
    },
  );
});

function solved(value: number): Limit {
  return { value, error: NUMERICAL_ERROR };
}

function alignedThreshold(d: number, k: number): number {
  return cavityThreshold(singleBucketPage(k), d);
}

function chooseKLimit({ d, k, t }: Shape): Limit {
  if (k === 1 || t === Infinity) return solved(alignedThreshold(d * k, 1));
  if (k === 2) return solved(cavityThreshold(chooseTwoPage(t), d));
  if (t <= LARGEST_COUNTED_PAGE) return solved(cavityThreshold(chooseKPage(k, t), d));
  return interpolateChooseK(d, k, t);
}

/**
 * Estimates the limit between the largest page that is solved exactly, the anchor, and t = n. Paging costs load in
 * two ways: a whole page can get too few buckets, as a single bucket of t slots can, and the rest falls as 1/t.
 * The first falls faster, so the whole cost lies between 0 and the anchor's cost scaled by 1/t, which is the error.
 */
function interpolateChooseK(d: number, k: number, t: number): Limit {
  // A shortage falls exponentially in the page size, and is far below rounding at this cap.
  const shortage = (slots: number): number => 1 - alignedThreshold(d, Math.min(slots, MAX_CANDIDATES));
  const unpaged = alignedThreshold(d * k, 1);
  const anchor = Math.max(k, LARGEST_COUNTED_PAGE);
  const atAnchor = anchor === k ? alignedThreshold(d, k) : cavityThreshold(chooseKPage(k, anchor), d);
  if (t === anchor) return solved(atAnchor);

  const anchorCost = Math.max(0, unpaged - atAnchor);
  const scale = anchor / t;
  const cost = shortage(t) + Math.max(0, anchorCost - shortage(anchor)) * scale;
  return { value: unpaged - cost, error: NUMERICAL_ERROR + anchorCost * scale };
}
