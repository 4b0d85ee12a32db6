import fc from "fast-check";
import { expect, test } from "vitest";
import { GrowingFilter } from "../../../dist/libraries/redis/growing-filter.js";
import { fillGrowing } from "../../../dist/libraries/redis/growth.js";
import { createFiller } from "../../../dist/simulation/engine/strategies.js";
import { keyOf, policy } from "../../helpers/instances.js";

const REDIS = { k: 2, maxKicks: 20, fingerprints: 255 };
const TABLE = {
  variant: "disjoint",
  d: 2,
  k: 2,
  t: 2,
  n: 1024,
  fingerprint: 8,
  ...policy("round-robin", { maxKicks: 20 }),
};
const meanOf = (count, measure) =>
  Array.from({ length: count }, (_, trial) => measure(keyOf(TABLE, trial))).reduce((a, b) => a + b) / count;

test("a filter first gives up where the kernel's round-robin does", () => {
  const fill = createFiller(TABLE);
  const own = meanOf(2000, (key) => {
    const filter = new GrowingFilter(REDIS, key, 512);
    while (filter.insert());
    return filter.subFilters[0].items;
  });
  // A fill's standard deviation is about 60 items.
  expect(Math.abs(own - meanOf(2000, (key) => fill(key, 1025, 1)[0]))).toBeLessThan(6);
});

test("an insert that gives up changes nothing", () => {
  const filter = new GrowingFilter({ ...REDIS, k: 3 }, keyOf(TABLE), 16);
  let refused = 0;
  for (let item = 0; item < 80; item++) {
    const before = structuredClone([filter.offsets, filter.subFilters]);
    if (filter.insert()) continue;
    expect([filter.offsets, filter.subFilters]).toEqual(before);
    filter.skip();
    refused++;
  }
  expect(refused).toBeGreaterThanOrEqual(32);
});

test("every item is stored unless there are 32 sub-filters or no growth, in a stand-in too", () => {
  const growths = fc.record({
    k: fc.constantFrom(1, 2, 4),
    buckets: fc.constantFrom(2, 64, 4096),
    expansion: fc.constantFrom(0, 1, 2, 64),
    items: fc.integer({ min: 1, max: 30_000 }),
    mostBuckets: fc.constantFrom(256, 2 ** 16),
  });
  const check = (growth) => {
    const { k, buckets, expansion, items } = growth;
    const { subFilters, slots, stored, equivalent } = fillGrowing({ ...REDIS, ...growth }, keyOf(TABLE));
    const sizes = Array.from({ length: subFilters }, (_, index) => k * buckets * expansion ** index);
    expect(slots).toBe(sizes.reduce((a, b) => a + b));
    expect([stored <= slots, stored <= items, equivalent <= stored + 1]).toEqual([true, true, true]);
    if (expansion > 0 && subFilters < 32) expect(stored).toBe(items);
  };
  fc.assert(fc.property(growths, check), { seed: 1, numRuns: 60 });
});
