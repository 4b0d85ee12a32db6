import type { TiltedState } from "../../../src/math/theory/pages/page.js";

/** Buckets and sets of slots are bit masks. */
export function allBuckets(k: number, t: number): number[] {
  return Array.from({ length: 2 ** t }, (_, mask) => mask).filter((mask) => sizeOf(mask) === k);
}

export function allRuns(k: number, t: number): number[] {
  return Array.from({ length: t - k + 1 }, (_, start) => (2 ** k - 1) << start);
}

/**
 * The state of a tiny page, straight from the definition of a matching. It follows the distribution of "all the sets
 * of slots that a maximum matching can occupy" as random buckets arrive one at a time.
 */
export function bruteForcePage(buckets: readonly number[], t: number, demand: number, tilt = 0): TiltedState {
  const mean = demand * t;
  const transitions = new Map<string, string[]>();
  let states = new Map([["0", 1]]);
  const page = { total: 0, vacant: 0, served: 0 };

  for (let count = 0, weight = Math.exp(-mean); count < mean || weight > 1e-18; count++, weight *= mean / count) {
    const following = new Map<string, number>();
    for (const [state, chance] of states) {
      const successors = transitions.get(state) ?? buckets.map((bucket) => addBucket(state, bucket));
      transitions.set(state, successors);
      const vacant = t - sizeOf(Number.parseInt(state, 10));
      const share = weight * chance * Math.exp(tilt * vacant);
      page.total += share;
      page.vacant += (share * vacant) / t;
      for (const successor of successors) {
        if (successor !== state) page.served += share / buckets.length;
        following.set(successor, (following.get(successor) ?? 0) + chance / buckets.length);
      }
    }
    states = following;
  }
  return { logWeight: Math.log(page.total) / t, vacant: page.vacant / page.total, served: page.served / page.total };
}

/** A bucket that cannot grow the matching is left out, which never shrinks a later maximum matching. */
function addBucket(state: string, bucket: number): string {
  const grown = new Set<number>();
  for (const occupied of state.split(",").map(Number)) {
    for (let free = bucket & ~occupied; free !== 0; free &= free - 1) grown.add(occupied | (free & -free));
  }
  return grown.size === 0 ? state : [...grown].sort((a, b) => a - b).join();
}

function sizeOf(mask: number): number {
  return mask === 0 ? 0 : 1 + sizeOf(mask & (mask - 1));
}
