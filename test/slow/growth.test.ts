// A stand-in for RedisBloom's sub-filters, against fills of the real size.
import { expect, test } from "vitest";
import { fillGrowing, STAND_IN_SLOTS } from "../../dist/libraries/redis/growth.js";
import { keyOf } from "../helpers/instances.js";

const KEYED = { variant: "disjoint", d: 2, k: 2, t: 2, n: 2 };

test.each([
  { k: 2, buckets: 2 ** 22, expansion: 1, items: 2.6e6 },
  { k: 2, buckets: 2 ** 19, expansion: 1, items: 3e6 },
  { k: 4, buckets: 2 ** 20, expansion: 1, items: 3e6 },
  { k: 2, buckets: 2 ** 10, expansion: 2, items: 2.4e6 },
  { k: 2, buckets: 2 ** 19, expansion: 0, items: 1.2e6 },
])("%j", (own) => {
  const [real, scaled] = [Infinity, STAND_IN_SLOTS / own.k].map((mostBuckets) => {
    const growth = { maxKicks: 20, fingerprints: 255, ...own, mostBuckets };
    const fills = Array.from({ length: 40 }, (_, trial) => fillGrowing(growth, keyOf(KEYED, trial)));
    return (name) => fills.reduce((total, fill) => total + fill[name], 0) / fills.length;
  });
  // Each mean of the sub-filters has a standard error of up to 0.08.
  expect(Math.abs(scaled("subFilters") - real("subFilters"))).toBeLessThan(0.35);
  expect([scaled("stored") / real("stored"), scaled("equivalent") / real("equivalent")]).toEqual([
    expect.closeTo(1, 2),
    expect.closeTo(1, 1),
  ]);
  expect([real("isScaled"), scaled("isScaled")]).toEqual([0, 1]);
});
