import fc from "fast-check";
import { expect, test } from "vitest";
import { bestPlacement } from "../../../src/simulation/engine/best-placement.js";
import { instanceOf } from "../../../src/simulation/engine/strategies.js";
import { backupInstances, instances, rejectedByMatching } from "../../helpers/instances.js";

/** For each of an item's slots, the position of the first of its buckets that has it. */
function costsOf(instance, item) {
  const slots = [...instance.candidates(item)];
  const buckets = instance.bucketSizes(item).flatMap((size, bucket) => new Array(size).fill(bucket));
  return new Map(slots.map((slot, index) => [slot, buckets[index]]).reverse());
}

/** Adds one item at a time along a cheapest path, which Bellman and Ford's method finds. It uses no prices. */
function leastTotalCost(costs, n) {
  const owners = new Array(n).fill(-1);
  let total = 0;
  for (const [item, own] of costs.entries()) {
    const paths = new Map([...own].map(([slot, cost]) => [slot, { cost, from: -1 }]));
    for (let isShorter = true; isShorter; ) {
      isShorter = false;
      for (const [slot, { cost }] of paths) {
        for (const [next, nextCost] of costs[owners[slot]] ?? []) {
          const longer = cost - costs[owners[slot]].get(slot) + nextCost;
          if (longer >= (paths.get(next)?.cost ?? Infinity)) continue;
          paths.set(next, { cost: longer, from: slot });
          isShorter = true;
        }
      }
    }
    let [[slot, { cost }]] = [...paths].filter(([each]) => owners[each] < 0).sort(([, a], [, b]) => a.cost - b.cost);
    total += cost;
    for (; paths.get(slot).from >= 0; slot = paths.get(slot).from) owners[slot] = owners[paths.get(slot).from];
    owners[slot] = item;
  }
  return total;
}

function expectBest(instance, n, share) {
  const all = Array.from({ length: n + 1 }, (_, item) => [...instance.candidates(item)]);
  const count = Math.ceil(share * rejectedByMatching(all, 1)[0]);
  const items = Int32Array.from({ length: count }, (_, item) => item);
  const costs = Array.from(items, (item) => costsOf(instance, item));
  const placed = [...bestPlacement(instance, items, n).entries()].filter(([, item]) => item >= 0);
  expect(placed.map(([, item]) => item).sort((a, b) => a - b)).toEqual([...items]);
  expect(placed.reduce((total, [slot, item]) => total + costs[item].get(slot), 0)).toBe(leastTotalCost(costs, n));
}

test("the best placement costs what an independent minimum-cost matching does, on every variant", () => {
  fc.assert(
    fc.property(
      fc.oneof(instances(16), backupInstances()),
      fc.constantFrom(0.6, 0.9, 1, 1),
      ({ geometry, key }, share) => expectBest(instanceOf(geometry, key), geometry.n, share),
    ),
    { seed: 45, numRuns: 300 },
  );
});

test("it does so too if items differ in the number and size of their buckets", () => {
  const bucket = fc.array(fc.nat(19), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(fc.array(bucket, { minLength: 1, maxLength: 4 }), { minLength: 21, maxLength: 21 }), (rows) =>
      expectBest(
        { candidates: (item) => rows[item].flat(), bucketSizes: (item) => rows[item].map(({ length }) => length) },
        20,
        1,
      ),
    ),
    { seed: 46, numRuns: 200 },
  );
});
