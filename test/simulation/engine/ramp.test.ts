import fc from "fast-check";
import { expect, test } from "vitest";
import { rampByInserts, rampInKernel } from "../../../dist/simulation/engine/ramp.js";
import { candidatesOf, keyOf, policy } from "../../helpers/instances.js";
import { PlainTable } from "../../helpers/plain-table.js";

function plainRamp(setup, key, period) {
  const plain = new PlainTable(setup, key, candidatesOf(setup, key, period * (setup.n + setup.stash + 1)));
  const [stops, records] = [[], []];
  for (let item = 0, oldest = 0; plain.stash.size <= setup.stash; item++) {
    if (item % period > 0) plain.remove(oldest++);
    const { homeless, kicks } = plain.insert(item);
    if (plain.stash.size > stops.length) stops.push(item);
    if (homeless < 0 && stops.length === 0 && kicks > (records.at(-1) ?? 0)) records.push(item, kicks);
  }
  return { stops, records };
}

test("both ways of running a ramp give the stops and records of a plain table", () => {
  const some = (min, max) => fc.integer({ min, max });
  const tables = fc.record({ k: some(1, 6), buckets: some(1, 40), stash: fc.nat(3), maxKicks: fc.nat(30) });
  let longRamps = 0;
  const property = fc.property(
    tables,
    some(1, 8),
    fc.boolean(),
    ({ k, buckets, stash, maxKicks }, period, isFilter) => {
      const geometry = { variant: "disjoint", d: 2, k, t: k, n: k * buckets, ...(isFilter && { fingerprint: 12 }) };
      const [setup, key] = [{ ...geometry, stash, ...policy("random-walk", { maxKicks }) }, keyOf(geometry)];
      const wanted = plainRamp(setup, key, period);
      expect(rampInKernel(setup, key, period)).toEqual(wanted);
      expect(rampByInserts(setup, key, period)).toEqual(wanted);
      // The kernel hashes 256 items at a time.
      longRamps += Number(wanted.stops[0] > 256 && wanted.records.length > 2);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 120 });
  expect(longRamps).toBeGreaterThan(15);
});

test.each([
  ["overlapping buckets", { variant: "overlap", t: 8 }],
  ["three buckets", { d: 3 }],
  ["another walk", { strategy: "uniform-walk" }],
  ["a probe limit", { maxProbes: 10 }],
])("the kernel's loop is not used with %s", (_, change) => {
  const setup = { variant: "disjoint", d: 2, k: 2, t: 2, n: 64, stash: 0, ...policy("random-walk", { maxKicks: 9 }) };
  expect(rampInKernel({ ...setup, ...change }, keyOf(setup), 8)).toBeUndefined();
});
