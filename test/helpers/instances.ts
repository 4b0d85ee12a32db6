import fc from "fast-check";
import { fewestBits } from "../../src/model/geometry.js";
import { BucketHash } from "../../src/model/hash.js";
import { configurationKey, trialKey } from "../../src/model/keys.js";

export function keyOf(geometry, trial = 0, seed = "1") {
  return trialKey(configurationKey(seed, geometry), trial);
}

export function candidatesOf(geometry, key, count) {
  const hash = new BucketHash(geometry, key);
  return Array.from({ length: count }, (_, item) => [...hash.candidates(item)]);
}

/** Small tables of every variant and hashing, with t = k and t = n well represented. */
export function instances(mostPages = 24) {
  return fc
    .record({
      variant: fc.constantFrom("choose-k", "overlap", "disjoint"),
      d: fc.integer({ min: 2, max: 4 }),
      k: fc.integer({ min: 1, max: 4 }),
      extra: fc.oneof(fc.constant(0), fc.integer({ min: 1, max: 12 })),
      pages: fc.integer({ min: 1, max: mostPages }),
      onePage: fc.boolean(),
      hashing: fc.constantFrom(undefined, undefined, undefined, "distinct", "split", "fingerprint"),
      trial: fc.nat(1e9 - 1),
    })
    .map(({ variant, d, k, extra, pages, onePage, hashing, trial }) => {
      const t = variant === "disjoint" ? k * (1 + (extra % 4)) : k + extra;
      const geometry = { variant, d, k, t: onePage ? t * pages : t, n: t * pages };
      if (hashing === "fingerprint") {
        Object.assign(geometry, { d: 2, fingerprint: fewestBits(geometry) + extra });
      } else if (hashing) Object.assign(geometry, { t, n: t * d * Math.ceil(pages / d), hashing });
      return { geometry, key: keyOf(geometry, trial) };
    });
}

/** The items that a greedy maximum matching leaves out: Kuhn's algorithm, with nothing clever. */
export function rejectedByMatching(candidates, wanted) {
  const owners = new Map();
  const augment = (item, visited) =>
    candidates[item].some((slot) => {
      if (visited.has(slot)) return false;
      visited.add(slot);
      if (owners.has(slot) && !augment(owners.get(slot), visited)) return false;
      owners.set(slot, item);
      return true;
    });
  const rejected = [];
  for (let item = 0; item < candidates.length && rejected.length < wanted; item++) {
    if (!augment(item, new Set())) rejected.push(item);
  }
  return rejected;
}

export function policy(strategy, limits = {}) {
  return { strategy, maxKicks: null, maxProbes: null, ...limits };
}
