// The grid search, with judges whose answers the test lays down.
import fc from "fast-check";
import { expect, test } from "vitest";
import { searchGrid } from "../../../src/failure/sizing/grid-search.js";
import { TableRange } from "../../../src/failure/sizing/range.js";
import { mix } from "../../../src/model/draw.js";
import { policy } from "../../helpers/instances.js";

const WALK = { variant: "disjoint", d: 2, k: 4, t: 4, seed: "s", stash: 0, ...policy("random-walk", { maxKicks: 50 }) };
const loadOf = ({ items, n }) => items / n;

/** A glance and a confirmation each pass a table up to the load that `mostLoad` gives for it. */
async function searched(open, mostLoad, { bound, lightest = 0 } = {}) {
  const range = TableRange.of({ ...WALK, ...open });
  const asked = new Set();
  const judge = {
    async glance(table) {
      asked.add(loadOf(table));
      return loadOf(table) < lightest ? "too light" : loadOf(table) <= mostLoad(table, 1) ? "safe" : "too full";
    },
    confirm: async (table) => (loadOf(table) <= mostLoad(table, 2) ? { table } : undefined),
  };
  const found = await searchGrid(range, bound ? range.indexAtLoad(bound) : range.last + 1, judge);
  return { load: found && loadOf(found.table), asked: [...asked] };
}

test.each([
  [{ n: Infinity, items: 1e6 }, 0.003],
  [{ n: Infinity, items: 5000 }, 0.011],
  [{ n: 2 ** 20 }, 0.003],
])("for %j the load is found to within %f, in a few glances", async (open, share) => {
  for (const most of [0.97, 0.9, 0.61]) {
    const { load, asked } = await searched(open, () => most);
    expect([load <= most, load > (1 - share) * most, asked.length <= 10]).toEqual([true, true, true]);
  }
});

test("however noisy the answers are, a judge that passes more tables never gives a lighter one", async () => {
  const opens = fc.constantFrom({ n: Infinity, items: 3000 }, { n: Infinity, items: 1e6 }, { n: 8192 });
  const property = fc.asyncProperty(opens, fc.integer(), fc.nat(100), async (open, seed, gain) => {
    const noise = ({ n, items }, stage) => (0.1 * mix(n + items, seed + stage)) / 2 ** 31;
    const loads = [];
    for (const most of [0.7, 0.7 + gain / 2000])
      loads.push((await searched(open, (table, stage) => most + noise(table, stage))).load);
    expect(loads[1]).toBeGreaterThanOrEqual(loads[0]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("no table is tried that is as light as the one already known", async () => {
  const open = { n: Infinity, items: 1e5 };
  const [better, worse] = [
    await searched(open, () => 0.91, { bound: 0.9 }),
    await searched(open, () => 0.8, { bound: 0.9 }),
  ];
  expect([better.load > 0.905, worse.load, Math.min(...better.asked, ...worse.asked) > 0.9]).toEqual([
    true,
    undefined,
    true,
  ]);
});

test("a narrow span of safe loads is found just above those that are too light, and the search ends there", async () => {
  const open = { n: Infinity, items: 1e5 };
  expect((await searched(open, () => 0.3, { lightest: 0.295 })).load).toBeCloseTo(0.3, 2);
  const { load, asked } = await searched(open, () => 0.2, { lightest: 0.295 });
  expect([load, Math.min(...asked) > 0.25]).toEqual([undefined, true]);
});
