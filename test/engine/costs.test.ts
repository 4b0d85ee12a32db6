import fc from "fast-check";
import { expect, test } from "vitest";
import { Inserter, NOBODY } from "../../src/engine/inserter.js";
import { mix } from "../../src/model/draw.js";
import { measureCosts, windowAround } from "../../src/questions/insert-cost/windows.js";
import { trialOf as lookUps } from "../../src/questions/lookup-cost/trial.js";
import { candidatesOf, instances, keyOf, policy } from "../helpers/instances.js";

const emptyTable = (setup, key) => new Inserter(setup, key);

/** The counters as docs/method.md defines them, from a search that carries its paths along. */
function plainInsert(owners, candidates, item, t, { maxKicks, maxProbes }) {
  const looks = [];
  const movers = [{ item, path: [] }];
  const counters = (placed, kicks) => ({
    placed,
    kicks,
    probes: looks.length,
    pages: new Set(looks.map((slot) => Math.floor(slot / t))).size,
  });
  for (const mover of movers) {
    for (const slot of candidates[mover.item]) {
      if (looks.length === maxProbes) return counters(false, 0);
      const isRepeat = looks.includes(slot);
      looks.push(slot);
      const path = [...mover.path, slot];
      if (!owners.has(slot)) {
        const moving = [item, ...mover.path.map((each) => owners.get(each))];
        for (const [step, each] of path.entries()) owners.set(each, moving[step]);
        return counters(true, mover.path.length);
      }
      if (!isRepeat && path.length <= (maxKicks ?? Infinity)) movers.push({ item: owners.get(slot), path });
    }
  }
  return counters(false, 0);
}

test("breadth-first inserts count what a plain search counts, with and without limits", () => {
  const limits = fc.record({
    maxKicks: fc.option(fc.nat(4), { freq: 2 }),
    maxProbes: fc.option(fc.integer({ min: 1, max: 300 }), { freq: 2 }),
  });
  const property = fc.property(instances(), limits, ({ geometry, key }, limit) => {
    const candidates = candidatesOf(geometry, key, geometry.n + 1);
    const table = emptyTable({ ...geometry, ...policy("bfs", limit) }, key);
    const owners = new Map();
    const counted = candidates.map((_, item) => {
      return {
        placed: table.insert(item, true) === NOBODY,
        kicks: table.kicks,
        probes: table.probes,
        pages: table.pages,
      };
    });
    expect(counted).toEqual(candidates.map((_, item) => plainInsert(owners, candidates, item, geometry.t, limit)));
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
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

/** These walks as docs/method.md words them. An owner is an item and the bucket that it is in. */
function plainWalk(owners, candidates, item, { d, k, t, strategy, maxKicks }, random) {
  const [looks, isUniform] = [[], strategy === "uniform-walk"];
  for (let [kicks, mover] = [0, { item, bucket: 0 }]; ; kicks++) {
    for (const bucket of isUniform || (strategy === "round-robin" && kicks === 0) ? Array(d).keys() : [mover.bucket]) {
      for (const slot of candidates[mover.item].slice(bucket * k, bucket * k + k)) {
        looks.push(Math.floor(slot / t));
        if (owners.has(slot)) continue;
        owners.set(slot, { ...mover, bucket });
        return [NOBODY, kicks, looks.length, new Set(looks).size];
      }
    }
    if (kicks === maxKicks) return [mover.item, kicks, looks.length, new Set(looks).size];
    const inBucket = () => mover.bucket * k + (strategy === "round-robin" ? kicks % k : random(k));
    const slot = candidates[mover.item][isUniform ? random(d * k) : inBucket()];
    const victim = owners.get(slot);
    owners.set(slot, mover);
    mover = { item: victim.item, bucket: (victim.bucket + 1) % d };
  }
}

test("uniform-walk, round-robin and next-bucket do and count what their definitions say", () => {
  const strategies = fc.constantFrom("uniform-walk", "round-robin", "next-bucket");
  const property = fc.property(instances(), strategies, fc.nat(25), ({ geometry, key }, strategy, maxKicks) => {
    const setup = { ...geometry, ...policy(strategy, { maxKicks }) };
    const candidates = candidatesOf(geometry, key, geometry.n + 1);
    const table = emptyTable(setup, key);
    const counted = candidates.map((_, item) => [table.insert(item, true), table.kicks, table.probes, table.pages]);
    let draws = 0;
    const word = () => mix((mix(key[0], key[2]) + Math.imul(++draws, 0x9e3779b9)) | 0, mix(key[1], key[3])) >>> 0;
    const owners = new Map();
    const random = (bound) => Math.floor((word() * bound) / 2 ** 32);
    expect(counted).toEqual(candidates.map((_, item) => plainWalk(owners, candidates, item, setup, random)));
  });
  fc.assert(property, { seed: 23, numRuns: 300 });
});

test("a look-up's costs are those of reading each item's slots in order", () => {
  const property = fc.property(instances(), ({ geometry, key }) => {
    const [costs] = lookUps([{ ...geometry, ...policy("bfs"), stash: 0, load: 0.4 }])(key);
    fc.pre(costs.probes > 0);
    const candidates = candidatesOf(geometry, key, costs.items);
    const owners = new Map();
    for (const item of candidates.keys()) plainInsert(owners, candidates, item, geometry.t, policy("bfs"));
    const reads = [...owners].map(([slot, item]) => candidates[item].slice(0, candidates[item].indexOf(slot) + 1));
    expect(costs).toEqual({
      items: Math.max(1, Math.round(0.4 * geometry.n)),
      inFirstBucket: reads.filter((read) => read.length <= geometry.k).length,
      pages: reads.flatMap((read) => [...new Set(read.map((slot) => Math.floor(slot / geometry.t)))]).length,
      probes: reads.flat().length,
    });
  });
  fc.assert(property, { seed: 24, numRuns: 200 });
});
