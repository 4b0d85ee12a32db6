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

/** A ring, line or list of drawn patterns, of which some may repeat, with a page that holds them. */
export function ownShapes({ k = { min: 1, max: 4 }, mostSpare = 8 } = {}) {
  return fc.tuple(fc.integer(k), fc.nat(mostSpare)).chain(([size, spare]) => {
    const slots = Array.from({ length: size + spare }, (_, slot) => slot);
    const pattern = fc.shuffledSubarray(slots, { minLength: size, maxLength: size }).map((some) => some.join("+"));
    return fc
      .tuple(fc.constantFrom("ring", "line", "list"), fc.array(pattern, { minLength: 1, maxLength: 6 }))
      .map(([kind, patterns]) => ({ variant: `${kind}:${patterns.join("/")}`, k: size, t: slots.length }));
  });
}

/** Small tables of every variant and hashing, with t = k and t = n well represented, and a quarter with buckets of their own. */
export function instances(mostPages = 24) {
  const own = fc
    .record({
      shape: ownShapes(),
      d: fc.integer({ min: 2, max: 4 }),
      pages: fc.integer({ min: 1, max: mostPages }),
      hashing: fc.constantFrom(undefined, undefined, "distinct", "split"),
      trial: fc.nat(1e9 - 1),
    })
    .map(({ shape, d, pages, hashing, trial }) => {
      const geometry = {
        ...shape,
        d,
        n: shape.t * (hashing ? d * Math.ceil(pages / d) : pages),
        ...(hashing && { hashing }),
      };
      return { geometry, key: keyOf(geometry, trial) };
    });
  return fc.oneof({ arbitrary: paperInstances(mostPages), weight: 3 }, { arbitrary: own, weight: 1 });
}

export function paperInstances(mostPages = 24) {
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

export function backupInstances() {
  const some = (min, max) => fc.integer({ min, max });
  return fc.tuple(some(2, 4), some(1, 3), some(0, 4), some(1, 10), fc.nat(1e6)).map(([d, k, spare, pages, trial]) => {
    const geometry = { variant: "backup-page", d, k, t: k + spare, n: (k + spare) * pages };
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
