// The kernel's readings of a table, against plain calculations on a copy of it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { mix } from "../../../src/model/draw.js";
import { BucketHash } from "../../../src/model/hash.js";
import { HazardTable } from "../../../src/simulation/engine/hazard-table.js";
import { createInserter } from "../../../src/simulation/engine/strategies.js";
import { instances, keyOf, policy } from "../../helpers/instances.js";
import { PlainTable } from "../../helpers/plain-table.js";

const FIRST_SAMPLE = 2 ** 29;
const WALK_SAMPLES = 2 ** 20;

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
function plainSurvival(plain, items, walks) {
  const { d, k, strategy, maxKicks } = plain.setup;
  const weights = new Array(maxKicks + 1).fill(0);
  let point = 0;
  const nextWord = () => {
    const word = mix(point, mix(plain.key[1], plain.key[3]));
    point = (point + 0x9e3779b9) | 0;
    return word;
  };
  const chooser = Object.assign(Object.create(plain), {
    random: (bound) => Math.floor(((nextWord() >>> 0) * bound) / 2 ** 32),
  });
  const seesVacancy = (owners, { item, bucket }) =>
    plain.candidates[item].some(
      (slot, at) => !owners[slot] && (strategy !== "next-bucket" || Math.floor(at / k) === bucket),
    );
  const follow = ({ owners, mover, from }, kicks, weight, tried) => {
    if (seesVacancy(owners, mover)) return;
    weights[kicks] += weight;
    if (kicks === maxKicks) return;
    const owed = (weight * (tried / items.length) * walks[kicks]) / weights[kicks];
    const most = 2 * Math.max(1, (weights[kicks - 1] ?? tried) / weights[kicks]);
    const copies = owed > 1.5 ? Math.round(Math.min(owed, most)) : owed >= 0.3 || nextWord() >= 0 ? 1 : 0;
    for (let left = copies; left > 0; left--) {
      const later = left > 1 && nextWord();
      const slot = plain.candidates[mover.item][chooser.victim(mover, kicks, from)];
      const evicted = { item: owners[slot].item, bucket: (owners[slot].bucket + 1) % d };
      const next = { owners: owners.with(slot, mover), mover: evicted, from: slot };
      follow(next, kicks + 1, owed < 0.3 ? 2 * weight : weight / copies, tried);
      point = later;
    }
  };
  for (const [index, item] of items.entries()) {
    point = mix(item + 1, 0);
    follow({ owners: plain.owners, mover: { item, bucket: 0 }, from: -1 }, 0, 1, index + 1);
  }
  return weights.map((weight) => weight / items.length);
}

test("split walks make the choices of a plain table, as it fills and then loses an item", () => {
  const twoAligned = fc.tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 30 })).map(([k, buckets]) => {
    const geometry = { variant: "disjoint", d: 2, k, t: k, n: k * buckets };
    return { geometry, key: keyOf(geometry) };
  });
  const tables = fc.oneof(instances(), twoAligned);
  const strategies = fc.constantFrom("random-walk", "random-walk", "uniform-walk", "next-bucket");
  const plans = fc.array(fc.constantFrom(1.1, Math.PI, 7 * Math.E), { minLength: 1, maxLength: 5 });
  let lasting = 0;
  const property = fc.property(tables, strategies, plans, fc.boolean(), (instance, strategy, walks, willChurn) => {
    const { geometry, key } = instance;
    const setup = { ...geometry, ...policy(strategy, { maxKicks: walks.length }) };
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
      const samples = Array.from({ length: 6 }, (_, item) => FIRST_SAMPLE + WALK_SAMPLES * stage + item);
      const wanted = plainSurvival(plain, samples, walks);
      expect([table.dropped, ...table.survival(6, (kicks) => walks[kicks], 0)]).toEqual([plain.stash.size, ...wanted]);
      lasting += Number(wanted.at(-1) > 0);
    }
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
  expect(lasting).toBeGreaterThan(100);
});

/**
 * The exact chance that a uniform or random walk is still homeless after so many kicks. Walks that have left the table
 * in the same state are merged, which keeps this quick in a trap.
 */
function outlasts({ occupants, candidatesOf }, { k, strategy, maxKicks }, newItem) {
  const isStuck = (item) => candidatesOf(item).every((slot) => occupants[slot] >= 0);
  let states = isStuck(newItem) ? [{ item: newItem, from: -1, moved: {}, chance: 1 }] : [];
  for (let kicks = 0; kicks < maxKicks; kicks++) {
    const merged = new Map();
    for (const { item, from, moved, chance } of states) {
      const all = candidatesOf(item);
      const left = strategy === "random-walk" ? Math.floor(all.indexOf(from) / k) : -1;
      const choices = all.filter((_, index) => Math.floor(index / k) !== left);
      for (const slot of choices.filter((each) => isStuck(moved[each] ?? occupants[each]))) {
        const state = { item: moved[slot] ?? occupants[slot], from: slot, moved: { ...moved, [slot]: item } };
        if (item === occupants[slot]) delete state.moved[slot];
        const name = JSON.stringify(state);
        merged.set(name, { ...state, chance: (merged.get(name)?.chance ?? 0) + chance / choices.length });
      }
    }
    states = [...merged.values()];
  }
  return states.reduce((total, { chance }) => total + chance, 0);
}

test.each([
  [{ variant: "disjoint", d: 2, k: 2, t: 4, n: 40, ...policy("random-walk", { maxKicks: 4 }) }, 31, 0.01],
  [{ variant: "overlap", d: 2, k: 2, t: 4, n: 40, ...policy("uniform-walk", { maxKicks: 4 }) }, 31, 0.01],
  [{ variant: "disjoint", d: 3, k: 1, t: 1, n: 600, ...policy("uniform-walk", { maxKicks: 60 }) }, 240, 1e-14],
])("splitting keeps the chance of lasting, also where a few traps set it: %j", (setup, filled, least) => {
  const copy = copyOf(setup, keyOf(setup), filled);
  const items = 2000;
  const exact = Array.from({ length: items }, (_, item) => outlasts(copy, setup, FIRST_SAMPLE + item));
  const chance = exact.reduce((a, b) => a + b) / items;
  const table = new HazardTable(setup, keyOf(setup));
  table.fillTo(filled, 40);
  expect(chance).toBeGreaterThan(least);
  expect(table.survival(items, () => 40_000, 0).at(-1) / chance).toBeCloseTo(1, 0.7);
});

test("the chances up to some kicks are the same under a higher limit", () => {
  const [few, many] = [30, 90].map((maxKicks) => {
    const setup = { variant: "overlap", d: 2, k: 2, t: 8, n: 4000, ...policy("uniform-walk", { maxKicks }) };
    const table = new HazardTable(setup, keyOf(setup));
    return [1600, 2000].map((items) => table.fillTo(items, 1) && table.survival(5000, () => 300, 0).slice(0, 31));
  });
  expect([many, few[1][30] > 0]).toEqual([few, true]);
});

test("next-bucket's chance is the share of its own inserts that give up, and probing changes nothing", () => {
  const setup = { variant: "disjoint", d: 2, k: 4, t: 4, n: 2 ** 16, ...policy("next-bucket", { maxKicks: 3 }) };
  const table = new HazardTable(setup, keyOf(setup));
  table.fillTo(55_000, setup.n);
  const occupants = () => [...new Int32Array(table.kernel.memory.buffer, table.kernel.occupants.value, setup.n)].join();
  const before = occupants();
  const chance = table.survival(20_000, () => 20_000, 0)[3];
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
