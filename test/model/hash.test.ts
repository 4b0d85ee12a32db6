import fc from "fast-check";
import { expect, test } from "vitest";
import { configurationKey } from "../../src/model/keys.js";
import { candidatesOf, instances, keyOf } from "../helpers/instances.js";

/** How many standard deviations the chi-squared statistic lies from its mean. Too even counts as well. */
function chiSquaredScore(labels, cells) {
  const counts = new Map();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const statistic =
    [...counts.values()].reduce((sum, count) => sum + count ** 2, 0) * (cells / labels.length) - labels.length;
  return { seen: counts.size, score: Math.abs(statistic - (cells - 1)) / Math.sqrt(2 * (cells - 1)) };
}

test("every bucket is k distinct slots of one page, in the shape of its variant", () => {
  const property = fc.property(instances(), ({ geometry, key }) => {
    const { variant, k, t, n } = geometry;
    for (const slots of candidatesOf(geometry, key, 10)) {
      for (let first = 0; first < slots.length; first += k) {
        const bucket = slots.slice(first, first + k);
        expect(new Set(bucket).size).toBe(k);
        expect(new Set(bucket.map((slot) => Math.floor(slot / t))).size).toBe(1);
        expect(bucket.every((slot) => slot >= 0 && slot < n)).toBe(true);
        if (["overlap", "disjoint"].includes(variant)) expect(bucket).toEqual(bucket.map((_, j) => bucket[0] + j));
        if (variant === "disjoint") expect(bucket[0] % k).toBe(0);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test.each([
  ["choose-k", 3, 7, 7 * 6 * 5],
  ["choose-k", 2, 16, 16 * 15],
  ["overlap", 3, 7, 5],
  ["disjoint", 3, 12, 4],
])("the ordered buckets of %s with k=%i and t=%i are uniform", (variant, k, t, perPage) => {
  const geometry = { variant, d: 2, k, t, n: 11 * t };
  const items = candidatesOf(geometry, keyOf(geometry), 100_000);
  for (const first of [0, k]) {
    const { seen, score } = chiSquaredScore(
      items.map((slots) => `${slots.slice(first, first + k)}`),
      11 * perPage,
    );
    expect(seen).toBe(11 * perPage);
    expect(score).toBeLessThan(4);
  }
});

test("buckets are independent within an item, between neighbouring items and between trials", () => {
  const geometry = { variant: "disjoint", d: 3, k: 1, t: 1, n: 101 };
  const [one, two] = [0, 1].map((trial) => candidatesOf(geometry, keyOf(geometry, trial), 200_000));
  const pairings = [
    one.map((slots) => `${slots[0]} ${slots[1]}`),
    one.map((slots) => `${slots[0]} ${slots[2]}`),
    one.slice(1).map((slots, i) => `${slots[0]} ${one[i][0]}`),
    one.map((slots, i) => `${slots[0]} ${two[i][0]}`),
  ];
  for (const labels of pairings) expect(chiSquaredScore(labels, 101 ** 2).score).toBeLessThan(4);
});

test("a huge table has as many collisions as chance gives", () => {
  const geometry = { variant: "disjoint", d: 2, k: 1, t: 1, n: 2 ** 28 - 12_345_678 };
  const count = 2_500_000;
  const items = candidatesOf(geometry, keyOf(geometry), count);
  const sorted = Int32Array.from(items, ([slot]) => slot).sort();
  const repeats = sorted.reduce((total, slot, i) => total + Number(slot === sorted[i - 1]), 0);
  const expected = count + geometry.n * Math.expm1(-count / geometry.n);
  // A 32-bit bijection of the item would lose 6% of them, which is six and a half standard deviations.
  expect(Math.abs(repeats - expected) / Math.sqrt(expected)).toBeLessThan(3.5);
});

test("seeds that repeat one another, or differ only beyond ASCII, give different keys", () => {
  const seeds = [
    "1",
    "11",
    "111",
    "ab",
    "abab",
    "1 ",
    "é",
    "ǩ",
    "\\u233;",
    `${"x".repeat(600)}a`,
    `${"x".repeat(600)}b`,
  ];
  const geometry = { variant: "choose-k", d: 2, k: 2, t: 8, n: 64 };
  expect(new Set(seeds.map((seed) => configurationKey(seed, geometry).join())).size).toBe(seeds.length);
});

test.each([
  [{ variant: "disjoint", d: 3, k: 2, t: 4, n: 16, hashing: "distinct" }, 8 * 7 * 6],
  [{ variant: "overlap", d: 2, k: 2, t: 4, n: 20, hashing: "distinct" }, 5 * 4 * 3 ** 2],
  [{ variant: "choose-k", d: 2, k: 2, t: 3, n: 18, hashing: "split" }, 3 ** 2 * 6 ** 2],
  [{ variant: "disjoint", d: 2, k: 2, t: 2, n: 32, fingerprint: 32 }, 16 ** 2],
  [{ variant: "disjoint", d: 2, k: 2, t: 2, n: 26, fingerprint: 24 }, 13 ** 2],
])("%j draws every item that it allows equally often, and no other", (geometry, kinds) => {
  const items = candidatesOf(geometry, keyOf(geometry), 40_000);
  const { seen, score } = chiSquaredScore(items.map(String), kinds);
  expect([seen, score < 4]).toEqual([kinds, true]);
  const { variant, d, k, t, n, hashing } = geometry;
  const unit = hashing === "split" ? n / d : variant === "disjoint" ? k : t;
  const places = items.map((slots) => [...new Set(slots.map((slot) => Math.floor(slot / unit)))]);
  if (hashing) expect(places.every((some) => some.length === d && (hashing !== "split" || some[0] === 0))).toBe(true);
});

test.each([
  [4096, (first, second) => first ^ second],
  [3001, (first, second) => (first + second) % 3001],
])("among %i buckets, three bits give seven offsets, fixed for the trial", (n, offsetOf) => {
  const geometry = { variant: "disjoint", d: 2, k: 1, t: 1, n, fingerprint: 3 };
  const offsets = (trial) => candidatesOf(geometry, keyOf(geometry, trial), 7000).map((slots) => offsetOf(...slots));
  const { seen, score } = chiSquaredScore(offsets(0), 7);
  expect([seen, score < 4]).toEqual([7, true]);
  expect(new Set([...offsets(0), ...offsets(1)]).size).toBe(14);
});
