// The kernel's readings of a table, against plain calculations on a copy of it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { BucketHash } from "../../../src/model/hash.js";
import { HazardTable } from "../../../src/simulation/engine/hazard-table.js";
import { createInserter } from "../../../src/simulation/engine/strategies.js";
import { instances, keyOf, policy } from "../../helpers/instances.js";
import { PlainTable } from "../../helpers/plain-table.js";

const FIRST_SAMPLE = 2 ** 29;

/** The occupants that the same inserts and any steps of churn leave, and each item's candidates. */
function copyOf(setup, key, items, steps) {
  const table = createInserter(setup, key);
  for (let item = 0; item < items; item++) table.insert(item);
  if (steps !== undefined) {
    table.churn(items, items + steps, items, 0, 1e4);
    table.remove(steps);
  }
  const hash = new BucketHash(setup, key);
  return { occupants: [...table.occupants], candidatesOf: (item) => [...hash.candidates(item)] };
}

/** For each kick limit and bucket, how many of the items have no slot there that so many kicks can free. */
function farBucketsOf({ occupants, candidatesOf }, { d, k }, items, limits) {
  const rows = occupants.map((item) => (item < 0 ? undefined : candidatesOf(item)));
  const isNear = [rows.map((row) => !row)];
  while (isNear.length <= Math.max(...limits))
    isNear.push(rows.map((row) => !row || row.some((slot) => isNear.at(-1)[slot])));
  const isFar = (item, at, kicks) =>
    !candidatesOf(item)
      .slice(at * k, at * k + k)
      .some((slot) => isNear[kicks][slot]);
  return limits.map((kicks) =>
    Array.from({ length: d }, (_, at) => items.filter((item) => isFar(item, at, kicks)).length),
  );
}

test("the far buckets are those with no slot that so many kicks can free, as a table fills and then churns", () => {
  const far = [0, 0, 0, 0, 0];
  const limitsAtEach = fc.array(fc.nat(6), { minLength: far.length, maxLength: far.length });
  const property = fc.property(instances(), fc.nat(6), limitsAtEach, ({ geometry, key }, maxKicks, mostRead) => {
    const setup = { ...geometry, ...policy("bfs", { maxKicks }) };
    const fills = [0.7, 0.85, 0.95].map((load) => Math.ceil(load * setup.n));
    const stages = [...fills.map((items) => [items]), [fills[2], 0], [fills[2], fills[2] >> 1]];
    // Each thread has one table at a time, so all the copies are made first.
    const copies = stages.map(([items, steps]) => copyOf(setup, key, items, steps));
    const table = new HazardTable(setup, key);
    for (const [stage, [items, steps]] of stages.entries()) {
      if (steps === undefined) table.fillTo(items, 1e4);
      else table.churnTo(steps, 1e4);
      const samples = Array.from({ length: 10 }, (_, item) => FIRST_SAMPLE + 10 * stage + item);
      const limits = [mostRead[stage], mostRead[stage] >> 1];
      const wanted = farBucketsOf(copies[stage], setup, samples, limits);
      expect(table.farBuckets(10, limits)).toEqual(wanted);
      far[stage] += wanted[0][0];
    }
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
  expect(Math.min(...far)).toBeGreaterThan(50);
});

/** Splits the walks of some new items in a plain table, which is copied in place of undoing any kick. */
function plainSurvival(plain, items, copies) {
  const { d, k, strategy, maxKicks } = plain.setup;
  const weights = new Array(copies.length + 1).fill(0);
  const seesVacancy = (owners, { item, bucket }) =>
    plain.candidates[item].some(
      (slot, at) => !owners[slot] && (strategy !== "next-bucket" || Math.floor(at / k) === bucket),
    );
  const follow = (owners, mover, from, level, weight) => {
    if (seesVacancy(owners, mover)) return;
    weights[level] += weight;
    if (level === maxKicks) return;
    for (let left = Math.floor(copies[level] + plain.random(2 ** 32) / 2 ** 32); left > 0; left--) {
      const slot = plain.candidates[mover.item][plain.victim(mover, level, from)];
      const evicted = { item: owners[slot].item, bucket: (owners[slot].bucket + 1) % d };
      follow(owners.with(slot, mover), evicted, slot, level + 1, weight / copies[level]);
    }
  };
  for (const item of items) follow(plain.owners, { item, bucket: 0 }, -1, 0, 1);
  return weights.map((weight) => weight / items.length);
}

test("split walks make the choices of a plain table, as it fills and then loses an item", () => {
  const twoAligned = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 30 })).map(([k, buckets]) => {
    const geometry = { variant: "disjoint", d: 2, k, t: k, n: k * buckets };
    return { geometry, key: keyOf(geometry) };
  });
  const tables = fc.oneof(instances(), twoAligned);
  const strategies = fc.constantFrom("random-walk", "random-walk", "uniform-walk", "next-bucket");
  const plans = fc.array(fc.constantFrom(0.7, 1, 1.5, 2.5), { minLength: 1, maxLength: 5 });
  let lasting = 0;
  const property = fc.property(tables, strategies, plans, fc.boolean(), (instance, strategy, copies, willChurn) => {
    const { geometry, key } = instance;
    const setup = { ...geometry, ...policy(strategy, { maxKicks: copies.length }) };
    const hash = new BucketHash(setup, key);
    const candidates = new Proxy({}, { get: (_, item) => [...hash.candidates(Number(item))] });
    const [plain, table] = [new PlainTable(setup, key, candidates), new HazardTable(setup, key, { willChurn })];
    const fillTo = (load) => {
      const items = Math.ceil(load * setup.n);
      for (let item = table.items; item < items; item++) plain.insert(item);
      table.fillTo(items, 1e4);
    };
    const loseOldest = () => {
      plain.remove(0);
      table.churnTo(0, 1e4);
    };
    const changes = [() => fillTo(0.7), () => fillTo(0.9), willChurn ? loseOldest : () => fillTo(1)];
    for (const [stage, change] of changes.entries()) {
      change();
      const samples = Array.from({ length: 6 }, (_, item) => FIRST_SAMPLE + 6 * stage + item);
      const wanted = plainSurvival(plain, samples, copies);
      expect([table.dropped, ...table.survival(6, copies, 1e6)]).toEqual([plain.stash.size, ...wanted]);
      lasting += Number(wanted.at(-1) > 0);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
  expect(lasting).toBeGreaterThan(100);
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
