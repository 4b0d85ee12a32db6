import fc from "fast-check";
import { expect, test } from "vitest";
import { NOBODY } from "../../src/engine/inserter.js";
import { PageCounter } from "../../src/engine/page-counter.js";
import { emptyTable } from "../../src/engine/strategies.js";
import { measureCosts, windowAround } from "../../src/questions/insert-cost/windows.js";
import { candidatesOf, instances, keyOf, policy } from "../helpers/instances.js";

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
    const pages = new PageCounter(geometry);
    const owners = new Map();
    const counted = candidates.map((_, item) => {
      pages.restart();
      return {
        placed: table.insert(item, pages) === NOBODY,
        kicks: table.kicks,
        probes: table.probes,
        pages: pages.count,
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
  const costsOf = (some) => measureCosts(emptyTable(setup, keyOf(setup)), new PageCounter(setup), some, 0);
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
  const pages = new PageCounter({ n: 16, t: 4 });
  pages.restart();
  pages.look(0);
  for (let insert = 0; insert < 0xffff; insert++) pages.restart();
  for (const slot of [0, 1, 9]) pages.look(slot);
  expect(pages.count).toBe(2);
});
