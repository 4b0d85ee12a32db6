// Churn in the kernel, against plain tables that are written here.
import fc from "fast-check";
import { expect, test } from "vitest";
import { stepsOf } from "../../../dist/model/churn.js";
import { measureChurn } from "../../../dist/questions/insert-cost/windows.js";
import { HazardTable } from "../../../dist/simulation/engine/hazard-table.js";
import { NOBODY } from "../../../dist/simulation/engine/inserter.js";
import { lifeFails } from "../../../dist/simulation/engine/life.js";
import { createInserter } from "../../../dist/simulation/engine/strategies.js";
import { candidatesOf, instances, policy, rejectedByMatching } from "../../helpers/instances.js";
import { PlainTable } from "../../helpers/plain-table.js";

const lives = fc
  .record({
    instance: instances(12),
    load: fc.integer({ min: 30, max: 100 }),
    churn: fc.constantFrom(0.3, 1, 4),
    stash: fc.constantFrom(0, 0, 1, 3),
  })
  .map(({ instance: { geometry, key }, load, ...rest }) => ({
    table: { ...geometry, ...rest, items: Math.ceil((geometry.n * load) / 100) },
    key,
  }));
const policies = fc
  .tuple(
    fc.constantFrom("bfs", "random-walk", "random-walk", "uniform-walk", "round-robin", "next-bucket", "blind-walk"),
    fc.nat(12),
  )
  .map(([strategy, maxKicks]) => policy(strategy, { maxKicks }));

/** The plain table at the end of its life or at its failure, and the kicks of each insert. */
function plainLife(table, key) {
  const end = table.items + stepsOf(table);
  const plain = new PlainTable(table, key, candidatesOf(table, key, end));
  const kicks = [];
  for (let item = 0; item < end && plain.stash.size <= table.stash; item++) {
    if (item >= table.items) plain.remove(item - table.items);
    kicks.push(plain.insert(item).kicks);
  }
  return { plain, kicks, fails: plain.stash.size > table.stash };
}

test("every strategy lives as a plain table does: nothing is lost, and the oldest leaves wherever it sits", () => {
  const outcomes = [0, 0];
  const property = fc.property(lives, policies, ({ table: own, key }, chosen) => {
    const table = { ...own, ...chosen };
    const { plain, fails } = plainLife(table, key);
    outcomes[Number(fails)]++;
    expect(lifeFails(table)(key)).toBe(fails);
    if (fails) return;
    const [kernel, steps] = [createInserter(table, key), stepsOf(table)];
    expect(kernel.churn(0, table.items + steps, table.items, 0, table.stash)).toBe(plain.stash.size);
    expect([...kernel.occupants]).toEqual(plain.owners.map((owner) => owner?.item ?? NOBODY));
    const live = [...kernel.occupants.filter((item) => item !== NOBODY), ...plain.stash].sort((a, b) => a - b);
    expect(live).toEqual(Array.from({ length: table.items }, (_, index) => steps + index));
  });
  fc.assert(property, { seed: 1, numRuns: 1200 });
  expect(Math.min(...outcomes)).toBeGreaterThan(200);
});

test("so does the shortcut for two aligned buckets, over many batches", () => {
  const tables = fc.record({
    k: fc.integer({ min: 1, max: 17 }),
    buckets: fc.integer({ min: 1, max: 60 }),
    life: lives,
  });
  const property = fc.property(tables, fc.nat(30), ({ k, buckets, life }, maxKicks) => {
    const { churn, items, n } = life.table;
    const shape = { variant: "disjoint", d: 2, k, t: k, n: k * buckets, ...policy("random-walk", { maxKicks }) };
    const table = { ...shape, churn, stash: 1e5, items: Math.ceil((shape.n * items) / n) };
    const { plain } = plainLife(table, life.key);
    const kernel = createInserter(table, life.key);
    // Long stretches take the shortcut, and the short ones between them do not.
    const ends = [0, 3, table.items + 1, table.items + 2, Infinity]
      .map((end) => Math.min(end, table.items + stepsOf(table)))
      .sort((a, b) => a - b);
    const stashed = ends.slice(1).reduce((count, end, at) => kernel.churn(ends[at], end, table.items, count, 1e5), 0);
    expect([stashed, ...kernel.occupants]).toEqual([
      plain.stash.size,
      ...plain.owners.map((owner) => owner?.item ?? NOBODY),
    ]);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test("a table too large to store its links churns as it does by short stretches, which take no shortcut", () => {
  const table = { variant: "disjoint", d: 2, k: 2, t: 2, n: 600_000, ...policy("random-walk", { maxKicks: 30 }) };
  const [items, end] = [480_000, 1_200_000];
  const [whole, stretched] = [end, 100_000].map((stretch) => {
    const kernel = createInserter(table, new Int32Array([1, 2, 3, 4]));
    let stashed = 0;
    for (let first = 0; first < end; first += stretch)
      stashed = kernel.churn(first, first + stretch, items, stashed, 1e6);
    return { stashed, occupants: kernel.occupants };
  });
  expect(whole.stashed).toBeGreaterThan(0);
  expect(whole.stashed).toBe(stretched.stashed);
  expect(whole.occupants.findIndex((item, slot) => item !== stretched.occupants[slot])).toBe(-1);
});

test("the exact filler fails just when some live items have no placement", () => {
  const outcomes = { never: 0, inFill: 0, later: 0 };
  const property = fc.property(lives, ({ table, key }) => {
    const { items, stash } = table;
    const all = candidatesOf(table, key, items + stepsOf(table));
    const first = Array.from({ length: stepsOf(table) + 1 }).findIndex(
      (_, step) => rejectedByMatching(all.slice(step, step + items), stash + 1).length > stash,
    );
    outcomes[first < 0 ? "never" : first === 0 ? "inFill" : "later"]++;
    expect(lifeFails({ ...table, ...policy("exact") })(key)).toBe(first >= 0);
  });
  fc.assert(property, { seed: 3, numRuns: 700 });
  expect(Math.min(...Object.values(outcomes))).toBeGreaterThan(25);
});

test("a life whose item numbers would wrap round is never run", () => {
  const table = { variant: "disjoint", d: 2, k: 2, t: 2, n: 4096, items: 2000, load: 0.5, churn: 1.5e6, stash: 0 };
  for (const strategy of ["exact", "bfs"])
    expect(() => lifeFails({ ...table, ...policy(strategy) })).toThrow(RangeError);
  expect(() => measureChurn({ ...table, ...policy("bfs") }, new Int32Array(4))).toThrow(RangeError);
});

test("an insert's cost is that of the last turnover, or of all the churn if that is shorter", () => {
  const property = fc.property(lives, policies, ({ table: own, key }, chosen) => {
    const table = { ...own, ...chosen };
    const { kicks, fails } = plainLife(table, key);
    const costs = measureChurn({ ...table, load: table.items / table.n }, key);
    expect(costs.items < table.items || costs.failedLater === true).toBe(fails);
    const counted = kicks.slice(-Math.min(table.items, stepsOf(table)));
    if (!fails) expect(costs.kicks).toBe(counted.reduce((sum, each) => sum + each));
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test("a probed table that churns by stages holds what the next insert would meet", () => {
  const property = fc.property(lives, ({ table: own, key }) => {
    const table = { ...own, ...policy("bfs", { maxKicks: 1 }), stash: 1e4 };
    const { plain } = plainLife(table, key);
    plain.remove(stepsOf(table));
    const probed = new HazardTable(table, key);
    probed.fillTo(table.items, 1e4);
    for (const steps of [0, stepsOf(table) >> 1, stepsOf(table)]) probed.churnTo(steps, 1e4);
    expect(probed.dropped).toBe(plain.stash.size);
  });
  fc.assert(property, { seed: 5, numRuns: 200 });
});
