import type { Page } from "./pages/page.js";
import { negativeEnd, type Sample } from "./solvers.js";

const TOLERANCE = 1e-13;

/**
 * The load at which items begin to be left over, when each has d buckets in pages like this one: the largest root of
 * ρ(λ) = λ·(1 − p + p/d), where p = 1 − ρ′(λ), gives the load λ / (d·t·p^(d−1)).
 *
 * ρ and p both rise with λ, and no root lies above λ = d·t. So iterating λ ← ρ / (1 − p + p/d) from there descends
 * to the largest root and cannot jump past it. The root must not be 0, as it is for two single slots.
 */
export function cavityThreshold(page: Page, d: number): number {
  for (let demand = d; ; ) {
    const { vacant, served } = page(demand);
    const blocked = 1 - served;
    const next = (1 - vacant) / (served + blocked / d);
    if (!(next < demand * (1 - TOLERANCE))) return Math.min(1, demand / (d * blocked ** (d - 1)));
    demand = next;
  }
}

/** The demands that are tried for a change of sign are this factor apart. */
const SCAN_FACTOR = 1.05;

/**
 * Like `cavityThreshold`, for a page whose slots are unequally in demand. Its crowded slots can overflow while the
 * others have room, which gives further roots, and the threshold is the least load of any. No root is sought below the
 * demand `least`.
 */
export function lowestThreshold(page: Page, d: number, least: number): number {
  // The surplus is negative past a root. At a demand of d it is forced to be, whatever the rounding.
  const surplus = (demand: number): number => {
    const { vacant, served } = page(demand);
    const value = 1 - vacant - demand * (served + (1 - served) / d);
    return demand < d ? value : Math.min(value, -Number.EPSILON);
  };
  const sampleAt = (at: number): Sample => ({ at, value: surplus(at) });
  let lowest = 1;
  for (let below = sampleAt(least); below.at < d; ) {
    const above = sampleAt(Math.min(d, below.at * SCAN_FACTOR));
    if (above.value < 0 && below.value >= 0) {
      const root = negativeEnd(surplus, [below, above], (demand) => demand * TOLERANCE);
      lowest = Math.min(lowest, root / (d * Math.max(0, 1 - page(root).served) ** (d - 1)));
    }
    below = above;
  }
  return lowest;
}
