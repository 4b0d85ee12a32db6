// No count reaches the rates at which traps matter, so upper ends are held against planted runs and a closed form.
import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { failure, size } from "../../dist/index.js";
import { oneBucketRate, plantedRate } from "../helpers/planted-traps.js";

const WALKS = ["random-walk", "uniform-walk", "next-bucket", "blind-walk", "round-robin"];

/** Draws buckets as docs/method.md defines the variants. */
function bucketDraws({ variant, k, t, n }, seed) {
  const fraction = seedrandom(seed);
  const random = (bound) => Math.floor(fraction() * bound);
  const someOf = (slots, count) => {
    const left = [...slots];
    return Array.from({ length: count }, () => left.splice(random(left.length), 1)[0]);
  };
  const run = (first, length) => Array.from({ length }, (_, offset) => first + offset);
  const page = () => t * random(n / t);
  const subsets = run(0, k).reduce((count, index) => (count * (t - index)) / (index + 1), 1);
  return {
    random,
    reorder: (bucket) => (variant === "choose-k" ? someOf(bucket, k) : bucket),
    ...{
      disjoint: { shapes: n / k, drawBucket: () => run(k * random(n / k), k) },
      overlap: { shapes: (n / t) * (t - k + 1), drawBucket: () => run(page() + random(t - k + 1), k) },
      "choose-k": { shapes: (n / t) * subsets, drawBucket: () => someOf(run(page(), t), k) },
    }[variant],
  };
}

const TABLES = fc
  .record({
    variant: fc.constantFrom("disjoint", "disjoint", "overlap", "choose-k"),
    k: fc.constantFrom(2, 3, 4, 6, 8),
    bucketsPerPage: fc.constantFrom(1, 2),
    pages: fc.integer({ min: 12, max: 60 }),
    load: fc.constantFrom(0.08, 0.12, 0.2, 0.3),
    strategy: fc.constantFrom(...WALKS),
    kicksPerSlot: fc.constantFrom(1, 2, 3, 4),
  })
  .map(({ variant, k, bucketsPerPage, pages, load, strategy, kicksPerSlot }) => {
    const [t, n] = [k * bucketsPerPage, k * bucketsPerPage * pages];
    const items = Math.max(k + 3, Math.round(load * n));
    return { variant, d: 2, k, t, n, items, strategy, maxKicks: k * kicksPerSlot };
  });

test("upper ends stay above planted runs of the real strategy, on drawn tables", async () => {
  let compared = 0;
  for (const table of fc.sample(TABLES, { seed: 1, numRuns: 16 })) {
    const draws = bucketDraws(table, JSON.stringify(table));
    const planted = [table.k - 1, table.k, table.k + 1]
      .filter((confined) => confined >= 2)
      .map((confined) => plantedRate({ ...table, maxProbes: null }, confined, 5000, draws))
      .filter(({ failures }) => failures >= 20);
    const [row] = await failure({ ...table, method: "tail", trials: 20_000 });
    const least = planted.reduce((total, { rate }) => total + rate, 0);
    expect.soft(row.failure_ci_high, JSON.stringify(table)).toBeGreaterThan(least);
    compared += planted.length;
  }
  expect(compared).toBeGreaterThan(15);
});

test.each([
  [8, 256, 26, 20],
  [6, 384, 40, 18],
  [4, 784, 100, 15],
  [3, 1500, 120, 12],
  [2, 4096, 200, 14],
])("k=%i, n=%i, %i items and %i kicks stay above the closed form", async (k, n, items, maxKicks) => {
  const table = { variant: "disjoint", k, n, items, strategy: "random-walk", maxKicks };
  const [row] = await failure({ ...table, method: "tail" });
  expect(row.failure_ci_high).toBeGreaterThan(oneBucketRate(table));
});

test("a table that is sized for 2^-40 meets that by the closed form, and is not far larger than it needs", async () => {
  const asked = { variant: "disjoint", k: 4, strategy: "random-walk", items: 100, maxKicks: 15 };
  const [{ n }] = await size({ ...asked, failure: "2^-40" });
  expect([n, n / 1.5].map((slots) => oneBucketRate({ ...asked, n: slots }) <= 2 ** -40)).toEqual([true, false]);
});
