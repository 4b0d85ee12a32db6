// The grid search, with judges whose answers the test lays down.
import fc from "fast-check";
import { expect, test } from "vitest";
import { searchGrid } from "../../../src/failure/sizing/grid-search.js";
import { TableRange } from "../../../src/failure/sizing/range.js";
import { mix } from "../../../src/model/draw.js";
import { policy } from "../../helpers/instances.js";

const WALK = { variant: "disjoint", d: 2, k: 4, t: 4, seed: "s", stash: 0, ...policy("random-walk", { maxKicks: 50 }) };
const loadOf = ({ items, n }) => items / n;

/**
 * `passes` is asked about a stand-in, once for a glance (stage 1) and once to confirm (stage 2). Below the load `lightest`,
 * nothing can be read. Below the load `faint`, a stand-in that fails says nothing of the fuller ones.
 */
async function searched(open, passes, { bound, lightest = () => 0, faint = 0, fewestSlots = 0, rules } = {}) {
  const range = TableRange.of({ ...WALK, n: Infinity, ...open }, rules);
  const asked = [];
  const standInOf = ({ table, reading }) => ({
    load: reading.readLoad ?? loadOf(table),
    slots: reading.readSlots ?? table.n,
    table,
  });
  const judge = {
    allows: async ({ n }) => n >= fewestSlots,
    async verdict(question) {
      const read = standInOf(question);
      if (!asked.some(({ load, slots }) => load === read.load && slots === read.slots)) asked.push(read);
      if (read.load < lightest(read)) return "too light";
      return passes(read, 1) ? "safe" : read.load < faint ? "unsafe" : "too full";
    },
    confirm: async (question) => (passes(standInOf(question), 2) ? { table: question.table } : undefined),
  };
  const found = await searchGrid(range, bound ? range.indexAtLoad(bound) : range.last + 1, judge);
  return { n: found?.table.n, load: found && loadOf(found.table), asked };
}

const upTo = (most) => (read) => read.load <= most;
/** A number from −1 to 1 that depends on the stand-in alone, as the noise of real trials does. */
const noise = ({ load, slots }, seed) => mix(mix(slots, Math.round(1e6 * load)), seed) / 2 ** 31;

test.each([
  [{ items: 1e6 }, 0.003, 11],
  [{ items: 5000 }, 0.011, 14],
  [{ n: 2 ** 20 }, 0.003, 11],
])("for %j the load is found to within %f, in at most %i glances", async (open, share, glances) => {
  for (const most of [0.97, 0.9, 0.61]) {
    const { load, asked } = await searched(open, upTo(most));
    expect([load <= most, load > (1 - share) * most, asked.length <= glances]).toEqual([true, true, true]);
  }
});

test("no stand-in is larger or lighter than its table, or has too few items to read", async () => {
  const tables = fc.tuple(fc.integer({ min: 10, max: 4e5 }), fc.constantFrom(4, 64, 1024), fc.boolean(), fc.nat(90));
  const property = fc.asyncProperty(tables, async ([items, t, isPowerOfTwo, most]) => {
    const open = { variant: "overlap", items, t };
    const { asked } = await searched(open, upTo((5 + most) / 100), { rules: { isPowerOfTwo } });
    expect(asked.length).toBeGreaterThan(0);
    for (const { load, slots, table } of asked)
      expect([slots <= table.n, load >= loadOf(table) - 1e-9, load * slots > 1750]).toEqual([true, true, true]);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

test("however noisy the answers are, a judge that passes more tables never gives a lighter one", async () => {
  const opens = fc.constantFrom({ items: 3000 }, { items: 1e6 }, { n: 8192 });
  const property = fc.asyncProperty(opens, fc.integer(), fc.nat(100), async (open, seed, gain) => {
    const loads = [];
    for (const most of [0.7, 0.7 + gain / 2000])
      loads.push((await searched(open, (read, stage) => read.load <= most + 0.05 * noise(read, seed + stage))).load);
    expect(loads[1]).toBeGreaterThanOrEqual(loads[0]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test("where chance decides whether any load can be read, fewer items still never get a larger table", async () => {
  const outcomes = new Set();
  const counts = fc.tuple(fc.integer({ min: 1000, max: 3e5 }), fc.integer({ min: 50, max: 99 }));
  const property = fc.asyncProperty(counts, fc.integer(), async ([items, share], seed) => {
    const passes = (read, stage) => read.table.n * read.load ** 30 <= 2 ** (-15 + noise(read, seed + stage));
    const lightest = (read) => 0.48 + 0.03 * noise(read, seed);
    const [more, fewer] = [
      await searched({ items }, passes, { lightest }),
      await searched({ items: Math.round((items * share) / 100) }, passes, { lightest }),
    ];
    outcomes.add(more.n === undefined);
    expect(fewer.n ?? Infinity).toBeLessThanOrEqual(more.n ?? Infinity);
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(outcomes.size).toBe(2);
});

test("a table whose own stand-in cannot be read gets the first size whose stand-in can", async () => {
  const lightest = ({ slots }) => (slots < 16_000 ? 0.9 : 0.5);
  expect((await searched({ items: 3000 }, upTo(0.6), { lightest })).n).toBe(2 ** 14);
  expect((await searched({ items: 100 }, upTo(0.9))).n).toBe(2 ** 11);
});

test("a table that must be large for other reasons is judged by a fuller stand-in", async () => {
  const { n } = await searched({ items: 3000 }, upTo(0.6), { lightest: () => 0.5, fewestSlots: 29_000 });
  expect([n >= 29_000, n < 29_100]).toEqual([true, true]);
});

test("no table is tried that is as light as the one already known", async () => {
  const [better, worse] = [
    await searched({ items: 1e5 }, upTo(0.91), { bound: 0.9 }),
    await searched({ items: 1e5 }, upTo(0.8), { bound: 0.9 }),
  ];
  const least = Math.min(...[...better.asked, ...worse.asked].map(({ table }) => loadOf(table)));
  expect([better.load > 0.905, worse.load, least > 0.9]).toEqual([true, undefined, true]);
});

test("a span of safe loads 5% wide is found just above those that are too light, and the search ends there", async () => {
  const [open, lightest] = [{ items: 1e5 }, () => 0.285];
  expect((await searched(open, upTo(0.3), { lightest })).load).toBeCloseTo(0.3, 2);
  const { load, asked } = await searched(open, upTo(0.2), { lightest });
  expect([load, Math.min(...asked.map((read) => read.load)) > 0.25]).toEqual([undefined, true]);
});

test("that span is found too when the sizes are powers of two, and none has a load within it", async () => {
  const rules = { isPowerOfTwo: true };
  expect((await searched({ items: 1e5 }, upTo(0.3), { lightest: () => 0.285, rules })).n).toBe(2 ** 19);
});

test("such a span is found among faint loads that fail, wherever it lies", async () => {
  const property = fc.asyncProperty(fc.integer({ min: 300, max: 590 }), async (thousandths) => {
    const most = thousandths / 1000;
    const { load } = await searched({ items: 1e6 }, (read) => read.load <= most && read.load >= 0.95 * most, {
      faint: 0.6,
    });
    expect(load / most).toSatisfy((share) => share <= 1 && share > 0.995);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test("where every faint load fails, they are tried 4% apart, and no closer", async () => {
  const { load, asked } = await searched({ items: 1e6 }, () => false, { faint: 0.6, lightest: () => 0.3 });
  const faintOnes = asked.filter((read) => read.load > 0.3 && read.load < 0.6);
  expect([load, Math.abs(faintOnes.length - Math.log(2) / 0.04) < 1]).toEqual([undefined, true]);
});

test("nothing is read if the witnesses and traps allow hardly a smaller table than the one already known", async () => {
  const glancesFor = async (fewestSlots) =>
    (await searched({ items: 1e5 }, upTo(0.9), { bound: 0.5, fewestSlots })).asked.length;
  expect([await glancesFor(199_800), (await glancesFor(198_000)) > 0]).toEqual([0, true]);
});
