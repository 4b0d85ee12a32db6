// In a large table, the number of walks in a fill that take over K kicks falls like e^(−λK)/K. The counts for small
// limits give λ at the table's own load, and this file extends them to its own limit.

import { rateInterval } from "../../math/stats/intervals.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { estimateTraits, isWalk } from "../../model/strategies.js";
import { fewestEstimatedBits } from "../hazard/scope.js";
import type { TailCount } from "./count.js";
import { circles, kicksOf } from "./limits.js";
import { expectedFailures } from "./line.js";

/** The extension starts at the highest kick limit under which this many fills would have failed. */
const FAILURES_AT_START = 50;
/** λ is read from there back to the lowest limit under which at most this share of the fills would have failed. */
const MOST_SHARE = 0.9;
/** The walks must be at least this many times as common there, or λ would be too noisy. */
const LEAST_RISE = 10;
/**
 * Only some limits are counted, so at some loads no two of them are that far apart. A heavier load, which can only fail
 * more, is then tried, up to `steps` times, each heavier by `share`.
 */
const HEAVIER = { steps: 20, share: 0.001 };
/** The share of λ that is trusted. It is read to about 5%, and falls slightly with the kicks. */
const TRUSTED_SHARE = 0.75;
/** Walks of fewer kicks than this are not yet typical, so a light load is replaced by one at which they are longer. */
const FEWEST_KICKS = 10;
/**
 * Some tables are more crowded than their load says, by about 0.3/√n. They have longer walks, which a count of typical
 * tables does not show. So λ is read at a load that is higher by this over √n, which is eight standard deviations.
 */
const CROWDING = 2.5;
/** In a smaller table than this, long walks go round the same few slots, and do not follow the law. */
const FEWEST_SLOTS = 1024;

/**
 * The law needs each kick to lead to new slots. It does not hold for a walk that may return to the bucket that it has
 * just left, or that can go round two buckets for ever, since a few items are enough to make such a walk long.
 */
export function extendsInKicks(table: Setup): boolean {
  const { strategy, n, churn, fingerprint = Infinity } = table;
  if (!isWalk(strategy) || churn || n < FEWEST_SLOTS || fingerprint < fewestEstimatedBits(table)) return false;
  return !estimateTraits(strategy).turnsBack && !circles(table);
}

function kicksIn({ counted }: TailCount): number {
  return Number(counted.maxKicks);
}

/**
 * Reads λ from fills of `items` items, with an upper end for the `walks` in each that take over `kicks` kicks. The counts
 * must be in rising order of their limits. Returns undefined if they span too little.
 */
function decayAt(counts: TailCount[], items: number): { lambda: number; kicks: number; walks: number } | undefined {
  const { trials } = counts[0].fills;
  const failuresIn = (count: TailCount): number => count.fills.failuresWith(items);
  const near = counts.findLast((count) => failuresIn(count) >= FAILURES_AT_START);
  const far = counts.find((count) => failuresIn(count) <= MOST_SHARE * trials);
  if (!near || !far) return undefined;
  const rise = expectedFailures(failuresIn(far) / trials) / expectedFailures(failuresIn(near) / trials);
  if (rise < LEAST_RISE) return undefined;
  return {
    lambda: Math.max(0, Math.log((rise * kicksIn(far)) / kicksIn(near)) / (kicksIn(near) - kicksIn(far))),
    kicks: kicksIn(near),
    walks: expectedFailures(rateInterval(failuresIn(near), trials)[1]),
  };
}

/**
 * An upper end for the expected number of long walks that give up, or undefined if the counts give none. The factor 1/K is
 * left out of the extension, which errs high.
 */
export function longWalks(all: TailCount[], table: LoadedTable): number | undefined {
  if (!extendsInKicks(table)) return undefined;
  // Counts can be compared only if they are of the same fills.
  const counts = all.filter(
    (count) =>
      count.fills.trials === all[0].fills.trials &&
      count.counted.stash === 0 &&
      kicksIn(count) > 0 &&
      kicksIn(count) <= kicksOf(table),
  );
  counts.sort((a, b) => kicksIn(a) - kicksIn(b));
  const typical = counts.find((count) => kicksIn(count) >= FEWEST_KICKS);
  if (!typical) return undefined;
  const { counted, fills } = typical;
  const crowded = Math.ceil((table.items / table.n + CROWDING / Math.sqrt(table.n)) * counted.n);
  const lightest = Math.max(crowded, fills.mostItemsFor(FAILURES_AT_START - 1) + 1);
  for (let step = 0; step <= HEAVIER.steps; step++) {
    const decay = decayAt(counts, Math.ceil(lightest * (1 + step * HEAVIER.share)));
    if (decay)
      return (
        ((decay.walks * table.n) / counted.n) * Math.exp(-TRUSTED_SHARE * decay.lambda * (kicksOf(table) - decay.kicks))
      );
  }
  return undefined;
}
