import fc from "fast-check";
import { expect, test } from "vitest";
import { measureCosts, windowAround } from "../../../src/questions/insert-cost/windows.js";
import { trialOf as lookUps } from "../../../src/questions/lookup-cost/trial.js";
import { NOBODY } from "../../../src/simulation/engine/inserter.js";
import { createInserter } from "../../../src/simulation/engine/strategies.js";
import { candidatesOf, instances, keyOf, policy } from "../../helpers/instances.js";
import { PlainTable } from "../../helpers/plain-table.js";

const emptyTable = (setup, key) => createInserter(setup, key);

test("every strategy does and counts what its definition says, with and without limits", () => {
  const maxProbes = fc.option(fc.integer({ min: 1, max: 300 }), { freq: 2 });
  const walks = fc.constantFrom("random-walk", "uniform-walk", "round-robin", "next-bucket", "blind-walk");
  const policies = fc.oneof(
    fc.record({ strategy: fc.constant("bfs"), maxKicks: fc.option(fc.nat(4), { freq: 2 }), maxProbes }),
    fc.record({ strategy: walks, maxKicks: fc.nat(25), maxProbes }),
  );
  const property = fc.property(instances(), policies, ({ geometry, key }, chosen) => {
    const setup = { ...geometry, ...chosen };
    const candidates = candidatesOf(geometry, key, geometry.n + 1);
    const [table, plain] = [emptyTable(setup, key), new PlainTable(setup, key, candidates)];
    const counted = candidates.map((_, item) => {
      return { homeless: table.insert(item, true), kicks: table.kicks, probes: table.probes, pages: table.pages };
    });
    expect(counted).toEqual(candidates.map((_, item) => plain.insert(item)));
  });
  fc.assert(property, { seed: 7, numRuns: 800 });
});

test.each([3, 8, 9, 300])("long and short searches count their pages of %i slots alike", (t) => {
  const setup = { variant: "overlap", d: 2, k: 2, t, n: t * Math.ceil(3000 / t), ...policy("bfs") };
  const candidates = candidatesOf(setup, keyOf(setup), Math.floor(0.93 * setup.n));
  const [table, plain] = [emptyTable(setup, keyOf(setup)), new PlainTable(setup, keyOf(setup), candidates)];
  const counted = candidates.map((_, item) => {
    return { homeless: table.insert(item, true), kicks: table.kicks, probes: table.probes, pages: table.pages };
  });
  expect(counted).toEqual(candidates.map((_, item) => plain.insert(item)));
});

test("with two single slots, a walk never turns back, and so places whatever can be placed", () => {
  const geometry = { variant: "disjoint", d: 2, k: 1, t: 1, n: 200 };
  for (let trial = 0; trial < 50; trial++) {
    const [walk, search] = [policy("random-walk", { maxKicks: 402 }), policy("bfs")].map((chosen) => {
      const table = emptyTable({ ...geometry, ...chosen }, keyOf(geometry, trial));
      return Array.from({ length: 201 }).findIndex((_, item) => table.insert(item) !== NOBODY);
    });
    expect(walk).toBe(search);
  }
});

test("a window's costs do not depend on the other windows of its fill", () => {
  const setup = { variant: "overlap", d: 2, k: 2, t: 8, n: 4000, ...policy("bfs") };
  const windows = [0.5, 0.9, 0.902, 0.99].map((load) => windowAround(load, 0.0025, setup.n));
  const costsOf = (some) => measureCosts(emptyTable(setup, keyOf(setup)), some, 0);
  const together = costsOf(windows);
  expect(together).toEqual(windows.flatMap((window) => costsOf([window])));
  expect(together.map(({ probes }) => probes.reduce((count, [, times]) => count + times, 0))).toEqual([20, 20, 20, 0]);
});

test("a window holds at least the insert that reaches its load, and ends with the table", () => {
  expect(windowAround(0.92, 0.0025, 1_209_600)).toEqual({ from: 1_109_808, to: 1_115_856 });
  expect(windowAround(0.5, 0.0025, 16)).toEqual({ from: 7, to: 8 });
  expect(windowAround(1, 0.1, 100)).toEqual({ from: 90, to: 100 });
});

test("the page counter stays right when its stamps wrap round", () => {
  const setup = { variant: "disjoint", d: 2, k: 1, t: 1, n: 2 ** 18, ...policy("bfs", { maxProbes: 1 }) };
  const table = emptyTable(setup, keyOf(setup));
  table.insert(0, true);
  for (let insert = 1; insert < 0xffff; insert++) table.insert(1, true);
  table.insert(0, true);
  expect(table.pages).toBe(1);
});

test("a look-up's costs are those of reading each item's slots in order", () => {
  const property = fc.property(instances(), ({ geometry, key }) => {
    const [costs] = lookUps([{ ...geometry, ...policy("bfs"), stash: 0, load: 0.4 }])(key);
    fc.pre(costs.probes > 0);
    const candidates = candidatesOf(geometry, key, costs.items);
    const plain = new PlainTable({ ...geometry, ...policy("bfs") }, key, candidates);
    for (const item of candidates.keys()) plain.insert(item);
    const readTo = (slot, slots) => slots.slice(0, slots.indexOf(slot) + 1);
    const reads = plain.owners.flatMap((owner, slot) => (owner ? [readTo(slot, candidates[owner.item])] : []));
    expect(costs).toEqual({
      items: Math.max(1, Math.round(0.4 * geometry.n)),
      inFirstBucket: reads.filter((read) => read.length <= geometry.k).length,
      pages: reads.flatMap((read) => [...new Set(read.map((slot) => Math.floor(slot / geometry.t)))]).length,
      probes: reads.flat().length,
    });
  });
  fc.assert(property, { seed: 24, numRuns: 200 });
});

test("slots that were freed do not count as pages of a later search", () => {
  // The marks of so many slots end just short of those that a delete sets.
  const setup = { variant: "overlap", d: 2, k: 2, t: 3, n: 381, ...policy("bfs") };
  const candidates = candidatesOf(setup, keyOf(setup), 1500);
  const [table, plain] = [emptyTable(setup, keyOf(setup)), new PlainTable(setup, keyOf(setup), candidates)];
  for (const item of candidates.keys()) {
    if (item >= 330) for (const each of [table, plain]) each.remove(item - 330);
    table.insert(item, true);
    expect(table.pages).toBe(plain.insert(item).pages);
  }
});
