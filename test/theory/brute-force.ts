import type { PageState } from "../../src/theory/pages/page.js";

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
export function bruteForcePage(buckets: readonly number[], t: number, demand: number): PageState {
  const mean = demand * t;
  const transitions = new Map<string, string[]>();
  let states = new Map([["0", 1]]);
  const page = { vacant: 0, served: 0 };

  for (let count = 0, weight = Math.exp(-mean); count < mean || weight > 1e-18; count++, weight *= mean / count) {
    const following = new Map<string, number>();
    for (const [state, chance] of states) {
      const successors = transitions.get(state) ?? buckets.map((bucket) => addBucket(state, bucket));
      transitions.set(state, successors);
      page.vacant += weight * chance * (1 - sizeOf(Number.parseInt(state, 10)) / t);
      for (const successor of successors) {
        if (successor !== state) page.served += (weight * chance) / buckets.length;
        following.set(successor, (following.get(successor) ?? 0) + chance / buckets.length);
      }
    }
    states = following;
  }
  return page;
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
