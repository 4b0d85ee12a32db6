// The cumulant generating function K(y) = ln E exp(y·surplus) of a large witness: the exponent at its peak in p.
import { negativeEnd } from "../solvers.js";
import { exponentAt, itemWeights, type PagedItems, type ValueAndSlope } from "./exponent.js";

/** Gives K and K′ at a tilt, or undefined if the exponent has no peak there. */
export type Cumulant = (tilt: number) => ValueAndSlope | undefined;

/** The search for a root takes no longer step than this, so as not to leap over one. */
const LONGEST_STEP = 0.04;
/** Only a root that is about to vanish would take more steps than this. */
const MOST_STEPS = 200;
const ROOT_PRECISION = 1e-12;

/**
 * The least x at which `excess`, which starts at or above 0, falls to 0; but not the trivial root at 1. Steps follow
 * the secant, which from the left of a convex function never passes its root.
 */
function leastRoot(excess: (x: number) => number): number | undefined {
  let last = { at: 0, value: excess(0) };
  let step = last.value;
  for (let steps = 0; steps < MOST_STEPS && last.value >= 0; steps++) {
    if (step <= ROOT_PRECISION * last.at) return last.at;
    const at = last.at + Math.min(step, LONGEST_STEP);
    if (at > 1 - LONGEST_STEP) return undefined;
    const next = { at, value: excess(at) };
    if (next.value < 0) return negativeEnd(excess, [last, next], () => ROOT_PRECISION * at);
    step = next.value < last.value ? (next.value * (at - last.at)) / (last.value - next.value) : 2 * (at - last.at);
    last = next;
  }
  return undefined;
}

export function cumulantOf(items: PagedItems): Cumulant {
  const { page, d, n, m } = items;
  return (tilt) => {
    // An item is forced on a page when its other d − 1 buckets lie inside the witness.
    const demandAt = (outside: number): number =>
      (d * (m / n) * (1 - outside) ** (d - 1)) / itemWeights(d, { outside, tilt }).z;
    const outside = leastRoot((share) => page(demandAt(share), tilt).served - share);
    if (outside === undefined) return undefined;
    const demand = demandAt(outside);
    const found = exponentAt(items, { outside, tilt }, demand, page(demand, tilt));
    return Number.isFinite(found.value + found.slope) ? found : undefined;
  };
}

/**
 * A cumulant that lies `share` of the way from the first to the second. Where only the second has a peak, it stands
 * alone.
 */
export function blend(first: Cumulant, second: Cumulant, share: number): Cumulant {
  return (tilt) => {
    const to = second(tilt);
    const from = to && first(tilt);
    if (!from || !to) return to;
    return { value: from.value + share * (to.value - from.value), slope: from.slope + share * (to.slope - from.slope) };
  };
}
