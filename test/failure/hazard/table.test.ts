// The kernel's readings of a table, against plain calculations on a copy of it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { BucketHash } from "../../../src/model/hash.js";
import { HazardTable } from "../../../src/simulation/engine/hazard-table.js";
import { createInserter } from "../../../src/simulation/engine/strategies.js";
import { instances, keyOf, policy } from "../../helpers/instances.js";

const FIRST_SAMPLE = 2 ** 29;

/** The occupants that the same inserts leave, and each item's candidates. */
function copyOf(setup, key, items) {
  const table = createInserter(setup, key);
  for (let item = 0; item < items; item++) table.insert(item);
  const hash = new BucketHash(setup, key);
  return { occupants: [...table.occupants], candidatesOf: (item) => [...hash.candidates(item)] };
}

test("the far buckets are those with no slot that so many kicks can free", () => {
  let far = 0;
  const property = fc.property(instances(), fc.nat(4), ({ geometry, key }, maxKicks) => {
    const { d, k, n } = geometry;
    const [setup, items] = [{ ...geometry, ...policy("bfs", { maxKicks }) }, Math.floor(0.9 * n)];
    const { occupants, candidatesOf } = copyOf(setup, key, items);
    const isNear = (slot, kicks) =>
      occupants[slot] < 0 || (kicks > 0 && candidatesOf(occupants[slot]).some((next) => isNear(next, kicks - 1)));
    const probes = Array.from({ length: 10 }, (_, item) => candidatesOf(FIRST_SAMPLE + item));
    const limits = [Math.min(maxKicks, 3), 0];
    const wanted = limits.map((kicks) =>
      Array.from(
        { length: d },
        (_, at) => probes.filter((all) => !all.slice(at * k, at * k + k).some((slot) => isNear(slot, kicks))).length,
      ),
    );
    const table = new HazardTable(setup, key);
    table.fillTo(items, n);
    expect(table.farBuckets(10, limits)).toEqual(wanted);
    far += wanted[0][0];
  });
  fc.assert(property, { seed: 5, numRuns: 100 });
  expect(far).toBeGreaterThan(50);
});

/** The exact chance that a uniform or random walk is still homeless after so many kicks, over all its choices. */
function outlasts({ occupants, candidatesOf }, { k, strategy }, item, kicks, from = -1) {
  const all = candidatesOf(item);
  if (all.some((slot) => occupants[slot] < 0)) return 0;
  if (kicks === 0) return 1;
  const left = strategy === "random-walk" ? Math.floor(all.indexOf(from) / k) : -1;
  const choices = all.filter((_, index) => Math.floor(index / k) !== left);
  const chances = choices.map((slot) => {
    const moved = { occupants: occupants.with(slot, item), candidatesOf };
    return outlasts(moved, { k, strategy }, occupants[slot], kicks - 1, slot);
  });
  return chances.reduce((a, b) => a + b) / choices.length;
}

test.each([
  ["random-walk", "disjoint"],
  ["uniform-walk", "overlap"],
])("splitting a %s keeps its chance of lasting, whatever the copies and the budget", (strategy, variant) => {
  const setup = { variant, d: 2, k: 2, t: 4, n: 40, ...policy(strategy, { maxKicks: 4 }) };
  const copy = copyOf(setup, keyOf(setup), 31);
  const items = 2000;
  const exact = Array.from({ length: items }, (_, item) => outlasts(copy, setup, FIRST_SAMPLE + item, 4));
  const usual = [6.5, 2.5, 0.8, 3];
  // The last plan would never end if the budget did not cut it.
  for (const [copies, budget] of [
    [usual, 1e6],
    [usual, 60],
    [[6.5, 2e9, 2e9, 3], 200],
  ]) {
    const table = new HazardTable(setup, keyOf(setup));
    table.fillTo(31, 40);
    const chance = table.survival(items, copies, budget)[4];
    expect((chance * items) / exact.reduce((a, b) => a + b)).toBeCloseTo(1, 1);
  }
});

test("next-bucket's chance is the share of its own inserts that give up, and probing changes nothing", () => {
  const setup = { variant: "disjoint", d: 2, k: 4, t: 4, n: 2 ** 16, ...policy("next-bucket", { maxKicks: 3 }) };
  const table = new HazardTable(setup, keyOf(setup));
  table.fillTo(55_000, setup.n);
  const occupants = () => [...new Int32Array(table.kernel.memory.buffer, table.kernel.occupants.value, setup.n)].join();
  const before = occupants();
  const chance = table.survival(20_000, [2, 2, 2], 100)[3];
  expect(occupants() === before).toBe(true);
  const dropped = table.kernel.insertRange(55_000, 55_600, setup.n);
  expect(Math.abs(dropped - 600 * chance)).toBeLessThan(3.5 * Math.sqrt(dropped));
  expect(dropped).toBeGreaterThan(50);
});

test("measuring distances leaves a breadth-first fill as it would have been", () => {
  const setup = { variant: "choose-k", d: 2, k: 2, t: 8, n: 2000, strategy: "bfs", maxKicks: 2, maxProbes: null };
  const [asked, unasked] = [true, false].map((asks) => {
    const table = new HazardTable(setup, keyOf(setup));
    table.fillTo(1500, setup.n);
    if (asks) table.farBuckets(100, [2]);
    table.fillTo(1900, setup.n);
    return table.dropped;
  });
  expect([asked, unasked > 0]).toEqual([unasked, true]);
});
