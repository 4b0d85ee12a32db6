import type { Page } from "./pages/page.js";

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
