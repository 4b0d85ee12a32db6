// In a choose-k filter a fingerprint's buckets all have one shape, turned round the page. Anchors that are evenly spaced
// round it can then share few slots: all t anchors at t = k, or two opposite ones if k=2 and the shift is t/2. Their other
// anchors are spaced alike, so their families overflow as one.
import type { Geometry } from "../../model/geometry.js";
import { logBinomial } from "./logs.js";

/**
 * A merger is a group of `families` families whose buckets cover `slots` slots in each of two pages. `share` of all
 * families are in one.
 */
export interface Merger {
  share: number;
  families: number;
  slots: number;
}

/** Groups that cover more than this many times k slots of a page are far less likely to overflow than one family. */
const WIDEST = 3;

/**
 * The chance that a shape lies within `cycles` cycles of `length` evenly spaced slots. For more than the fewest cycles,
 * it errs high.
 */
function chanceWithin({ k, t }: Geometry, length: number, cycles: number): number {
  // The anchor's own slot is one of the k, and decides one of the cycles.
  return Math.exp(
    logBinomial(t / length - 1, cycles - 1) + logBinomial(length * cycles - 1, k - 1) - logBinomial(t - 1, k - 1),
  );
}

/**
 * The share of a cycle's anchors that lie in groups of each number of families. xor keeps a cycle together, and so does
 * a table of one page. Otherwise the other anchors lie on both sides of a page's end, which cuts the cycle at a uniform
 * place.
 */
function groupsOf({ t, n }: Geometry, length: number): [families: number, share: number][] {
  if (t === n || Math.log2(n) % 1 === 0) return [[length, 1]];
  return Array.from({ length: length - 1 }, (_, index) => {
    const families = index + 2;
    return [families, families === length ? 1 / length : (2 * families) / length ** 2];
  });
}

export function mergersOf(filter: Geometry): Merger[] {
  const { k, t } = filter;
  const mergers: Merger[] = [];
  for (let length = 2; length <= Math.min(t, WIDEST * k); length++) {
    if (t % length !== 0) continue;
    for (let cycles = Math.ceil(k / length); cycles * length <= Math.min(t, WIDEST * k) && cycles <= k; cycles++) {
      // A shape that fills the page is counted under the longest length, as a larger group.
      const isCounted = cycles * length === t && length < t;
      const chance = isCounted ? 0 : Math.min(1, chanceWithin(filter, length, cycles));
      for (const [families, share] of groupsOf(filter, length))
        mergers.push({ share: chance * share, families, slots: cycles * length });
    }
  }
  return mergers;
}
