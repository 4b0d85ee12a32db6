// Sizes must make sense as well as be safe. SHAPES=10 draws ten times as many tables, and SHAPES_SEED others.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { summedHazards } from "../../dist/failure/hazard/repeat.js";
import { recordedFor } from "../../dist/failure/tail/counted.js";
import { longWalks } from "../../dist/failure/tail/long-walks.js";
import { recordedSeries } from "../../dist/failure/tail/series.js";
import { failure, filter, size } from "../../dist/index.js";
import { obstacle, roundedDown } from "../../dist/model/geometry.js";
import { rowsOf, sandbox } from "../helpers/cli.js";
import { givingUpShapes } from "../helpers/drawn-shapes.js";
import { countsOf, upperEnd } from "../helpers/tail-counts.js";

const cli = sandbox();
const draw = (shapes, count) =>
  fc.sample(shapes, { seed: Number(process.env.SHAPES_SEED ?? 1), numRuns: count * Number(process.env.SHAPES ?? 1) });
const ALIGNED = "--variant disjoint --k 4";

test.each([
  [`${ALIGNED} --items 20M --max-kicks 5,8,32`, [0.96, 0.97, 0.97]],
  [`${ALIGNED} --items 20M --max-kicks 5,6 --churn 1e4`, [0.95, 0.965]],
  ["--like cryptotools --items 2^20 --failure 2^-40", [1 / 1.45]],
  [
    "--variant disjoint --d 3 --k 1 --strategy round-robin --max-kicks 10 --stash 2 --churn 1 --items 60 --failure 1e-4",
    [60 / 160],
  ],
  [`${ALIGNED} --strategy blind-walk --max-kicks 20 --items 2000`, [2000 / 60_000]],
  // b34a213 gave 1,656 slots.
  ["--strategy uniform-walk --max-kicks 3 --items 100 --failure 1e-5", [100 / 1656]],
  [`${ALIGNED} --items 2^20 --strategy round-robin --stash 0,4`, [0.45, 0.85]],
])("size %s has loads of at least %j", (flags, least) => {
  const loads = cli.rows(`size ${flags}`).map(({ load }) => Number(load));
  expect(loads.map((load, row) => Math.min(load, least[row]))).toEqual(least);
});

const series = fc
  .record({
    strategy: fc.constantFrom(
      "bfs",
      "random-walk",
      "uniform-walk",
      "next-bucket",
      "round-robin",
      "blind-walk",
      "labels",
    ),
    shape: fc.constantFrom(
      ["disjoint", 2, 4],
      ["disjoint", 2, 2],
      ["disjoint", 3, 1],
      ["choose-k", 2, 2],
      ["overlap", 2, 2],
    ),
    items: fc.constantFrom(100, 1000, 5000, 30_000, 1e6, 1e8),
    failure: fc.constantFrom(1e-3, 1e-6, 1e-9),
    varied: fc.constantFrom("maxKicks", "maxProbes", "stash", "items"),
    first: fc.nat(3),
  })
  .map(({ shape: [variant, d, k], varied, first, ...options }) => {
    const kicks = options.strategy === "bfs" ? [2, 3, 5, 6, 8, 32] : [10, 20, 50, 100, 500, 5000];
    const items = [1.01, 0.99, 0.95].map((share) => Math.round(share * options.items));
    const values = { maxKicks: kicks.slice(first, first + 3), maxProbes: [100, 2000, null], stash: [0, 1, 4], items }[
      varied
    ];
    return [
      varied,
      values,
      { ...options, variant, d, k, maxKicks: kicks[first + 1], seed: process.env.SHAPES_SEED ?? "1" },
    ];
  });

const THREE_CHOICE_WALK = { variant: "disjoint", d: 3, k: 1, t: 1, strategy: "random-walk" };
const ERRATIC_WALK = { variant: "disjoint", d: 3, k: 2, strategy: "uniform-walk", failure: 1e-9 };
const DEEP_UNIFORM_WALK = { variant: "disjoint", strategy: "uniform-walk", failure: 2 ** -40 };
const DEEP_WITH_STASH = { items: 3000, stash: 2, failure: 2 ** -40, seed: "4" };
/** Each of these once failed. */
const HARD_SERIES = [
  ["stash", [1, 4], { variant: "disjoint", d: 3, k: 1, maxKicks: 8, items: 5000, seed: "4" }],
  ["items", [4972, 4823], { variant: "disjoint", d: 3, k: 1, maxKicks: 3, failure: 1e-9, seed: "4" }],
  ["maxKicks", [5, 8], { variant: "disjoint", k: 4, items: 20e6, seed: "2" }],
  ["maxKicks", [80, 90, 500], { ...THREE_CHOICE_WALK, items: 5000, failure: 2 ** -40 }],
  ["maxKicks", [100, 500], { ...THREE_CHOICE_WALK, items: 30_000, failure: 2 ** -52 }],
  ["maxKicks", [74, 75], { ...THREE_CHOICE_WALK, strategy: "blind-walk", items: 4000, failure: 2 ** -40, seed: "2" }],
  ["maxKicks", [99, 100], { variant: "disjoint", strategy: "random-walk", items: 300, stash: 2, seed: "5" }],
  ["maxKicks", [33, 34, 35, 36], { ...ERRATIC_WALK, items: 1000 }],
  ["items", [2500, 2499, 2200], { ...ERRATIC_WALK, maxKicks: 34 }],
  ["maxKicks", [8, 9], { ...ERRATIC_WALK, ...DEEP_WITH_STASH }],
  ["maxKicks", [99, 100], { variant: "overlap", strategy: "next-bucket", ...DEEP_WITH_STASH }],
  ["maxKicks", [17, 18], { variant: "overlap", k: 3, strategy: "random-walk", ...DEEP_WITH_STASH }],
  ["maxKicks", [153, 156], { strategy: "uniform-walk", ...DEEP_WITH_STASH, seed: "1" }],
  [
    "maxKicks",
    [18, 20],
    { variant: "overlap", strategy: "random-walk", items: 5000, failure: 1e-9, stash: 1, seed: "3" },
  ],
  ["maxKicks", [61, 63], { variant: "disjoint", strategy: "random-walk", items: 25_000, failure: 1e-9, seed: "4" }],
  ["maxKicks", [153, 156], { ...DEEP_UNIFORM_WALK, d: 3, k: 1, items: 25_000, seed: "4" }],
  ["maxKicks", [451, 453], { ...DEEP_UNIFORM_WALK, k: 4, items: 10_000 }],
  ["maxKicks", [20, 23], { variant: "overlap", strategy: "random-walk", items: 2500, failure: 2 ** -40, stash: 4 }],
  ["items", [103_000, 102_000], { ...DEEP_UNIFORM_WALK, variant: "overlap", maxKicks: 33, seed: "3" }],
  ["items", [3105, 3090], { ...DEEP_UNIFORM_WALK, d: 3, k: 1, maxKicks: 60, seed: "3" }],
  ["items", [2500, 1600], { ...DEEP_UNIFORM_WALK, d: 3, k: 1, maxKicks: 60, failure: 1e-9 }],
  ["items", [2500, 1500], { ...ERRATIC_WALK, ...DEEP_WITH_STASH, maxKicks: 8 }],
  ["items", [105_000, 100_000], { ...THREE_CHOICE_WALK, maxKicks: 33, seed: "2" }],
  ["items", [1.05e6, 1e6], { variant: "disjoint", k: 4, strategy: "uniform-walk", maxKicks: 24 }],
  ["items", [1.05e6, 1e6], { variant: "disjoint", strategy: "random-walk", maxKicks: 56, failure: 2 ** -40 }],
  ["items", [1.05e8, 1e8], { variant: "disjoint", k: 4, strategy: "next-bucket", maxKicks: 19 }],
  ["items", [3150, 3000], { variant: "disjoint", k: 4, strategy: "random-walk", maxKicks: 23, failure: 1e-9 }],
];

test.each([...HARD_SERIES, ...draw(series, 10)])(
  "as %s goes through %j, separate calls never give a larger table: %j",
  async (varied, values, options) => {
    let fewest = Infinity;
    for (const value of values) {
      const [{ n, t }] = await size({ ...options, [varied]: value });
      expect(n ?? Infinity).toBeLessThanOrEqual(1.02 * fewest + t);
      fewest = Math.min(fewest, n ?? Infinity);
    }
  },
);

test.each([
  { ...DEEP_UNIFORM_WALK, d: 3, k: 1, items: 25_000, maxKicks: 153, seed: "4" },
  { ...DEEP_UNIFORM_WALK, d: 2, k: 4, items: 10_000, maxKicks: 60, seed: "3" },
])("a size from the hazard meets its target in the mean of many more tables: %j", async (options) => {
  const [{ n, t, method }] = await size(options);
  const table = { ...options, n, t, stash: 0, maxProbes: null, reads: "every limit" };
  const sums = Array.from(
    { length: 300 },
    (_, trial) => summedHazards(table, new Int32Array([trial, 1, 2, 3])).life[0],
  );
  const share = sums.reduce((total, sum) => total + Math.abs(sum), 0) / sums.length / options.failure;
  expect([method, share < 1, share > 0.02]).toEqual(["rare", true, true]);
});

function tableOf(flags) {
  const given = [...flags.matchAll(/--(\S+) (\S+)/g)].map(([, name, value]) => [
    name.replace("-k", "K"),
    Number(value) || value,
  ]);
  return { d: 2, stash: 0, maxKicks: 500, maxProbes: null, seed: "1", ...Object.fromEntries(given) };
}

const COUNTED = ["drawn", "deep"].flatMap((name) =>
  rowsOf(readFileSync(new URL(`../fixtures/${name}-counts.csv`, import.meta.url))),
);

test.each(COUNTED)("a size's upper end for $flags is above $failures in $trials", ({ flags, failures, trials }) => {
  const table = tableOf(flags);
  const mostFills = Math.max(750, Math.floor(trials / 100));
  const counts = recordedSeries(table, { seeks: "slots" }).flatMap((series) =>
    countsOf(series, Math.min(series.trials, mostFills)),
  );
  expect(upperEnd(counts, table)).toBeGreaterThan(failures / trials);
});

/** Counts a table at the most items with which few of a first batch of trials fail. */
async function countedDeeply(table, trials) {
  const items = Array.from({ length: 30 }, (_, step) => Math.ceil(table.n * 0.93 ** step)).filter((count) => count > 1);
  const pilots = await failure({ ...table, items: [...new Set(items)], trials: trials / 40, seed: "pilot" });
  const chosen = pilots.find(({ failures }) => failures <= 2) ?? pilots.at(-1);
  return (await failure({ ...table, items: chosen.items, trials, seed: "truth" }))[0];
}

test.each([
  ["a stash in a larger table", (table) => ({ stash: Math.max(1, table.stash) }), 6, 40_000],
  ["a stash under churn", (table) => ({ stash: Math.max(1, table.stash), churn: 3 }), 1, 40_000],
  ["labels", () => ({ strategy: "labels" }), 1, 200_000],
  ["labels under churn", () => ({ strategy: "labels", churn: 20 }), 1, 8000],
])("the tail stays above counts for %s", async (_, ownOf, times, trials) => {
  let seen = 0;
  for (const { table: drawn } of draw(givingUpShapes(48, 96), 8).filter(({ table }) => table.t < table.n)) {
    const small = { ...drawn, fingerprint: undefined, ...ownOf(drawn), seed: "1" };
    const table = roundedDown({ ...small, n: times * small.n });
    if (obstacle(table)) continue;
    const { items, failure_ci_low: least } = await countedDeeply(table, trials);
    expect(upperEnd(countsOf(small, 1500), { ...table, items }), JSON.stringify(table)).toBeGreaterThanOrEqual(least);
    seen += Number(least > 0);
  }
  expect(seen).toBeGreaterThan(1);
});

test.each([
  ["--variant disjoint --d 3 --k 1 --t 1 --strategy random-walk --max-kicks 200", 0.8],
  ["--variant overlap --k 2 --t 16 --strategy next-bucket --max-kicks 200", 0.82],
  ["--variant choose-k --k 3 --t 4 --strategy random-walk --max-kicks 60", 0.8],
])("the extension in kicks for %s is above what split walks give at load %f", async (flags, load) => {
  const table = { ...tableOf(flags), n: 2 ** 20, items: Math.round(load * 2 ** 20) };
  const [{ failure_rate: split }] = await failure({ ...table, method: "rare", trials: 5 });
  const bits = Math.log2(longWalks(countsOf(recordedFor(table, false), 750), table) / split);
  expect([bits > 0, bits < 24]).toEqual([true, true]);
});

test.each([
  ["--variant disjoint --d 3 --k 1 --t 1 --hashing distinct --strategy next-bucket --max-kicks 60", 0.7143],
  ["--variant disjoint --d 3 --k 2 --t 2 --strategy round-robin --max-kicks 60", 0.82],
])("the extension in kicks for %s is above a count of a billion inserts at load %f", async (flags, load) => {
  const table = { ...tableOf(flags), n: 2 ** 14, items: Math.round(load * 2 ** 14) };
  const [{ failure_ci_high: most, failures }] = await failure({ ...table, trials: 80_000, seed: "truth" });
  // Per slot, a table of 2^40 slots is allowed no crowding, so this tests the slope alone.
  const huge = { ...table, n: 2 ** 40, items: load * 2 ** 40 };
  expect([failures > 0, longWalks(countsOf(table, 750), huge) / 2 ** 26 > most]).toEqual([true, true]);
});

test("the extension in kicks has no gaps between loads, which would mislead a search", () => {
  const table = {
    ...tableOf("--variant disjoint --d 3 --k 1 --t 1 --strategy random-walk --max-kicks 200"),
    n: 2 ** 20,
  };
  const counts = countsOf(recordedFor(table, false), 750);
  const loads = Array.from({ length: 100 }, (_, step) => 0.6 + step / 400);
  expect(loads.filter((load) => !(longWalks(counts, { ...table, items: load * table.n }) > 0))).toEqual([]);
});

test("a size from the gentle lines of a long search meets its target by counting", async () => {
  for (const table of [
    { d: 3, k: 1, t: 1, maxKicks: 12 },
    { d: 2, k: 4, t: 4, maxKicks: 6 },
  ]) {
    const options = { variant: "disjoint", strategy: "bfs", items: 20_000, ...table };
    const [{ n, method }] = await size({ ...options, failure: 1e-3, trials: 10 });
    const [{ failure_ci_low }] = await failure({ ...options, n, trials: 4000, seed: "truth" });
    expect([method, failure_ci_low < 1e-3]).toEqual(["rare", true]);
  }
});

test("a filter that you describe gets a sharp chance of overflow, by a count if nothing else gives one", async () => {
  const [long] = await filter({ variant: "overlap", n: 2 ** 20, fingerprint: 12, items: 989_000, maxKicks: 10_000 });
  const [loose] = await filter({
    n: 2 ** 18,
    fingerprint: 12,
    items: 243_000,
    strategy: "blind-walk",
    maxKicks: 1500,
    churn: 0.2,
  });
  expect([long.failure_ci_high < 0.01, loose.failure_ci_high < 0.2]).toEqual([true, true]);
});

test("a wide margin is said, with the size for inserts that never give up", () => {
  const table = `size ${ALIGNED} --items 2000`;
  const [{ n }] = cli.rows(table);
  const { stderr } = cli.run(`${table} --strategy blind-walk --max-kicks 50`);
  const [, ideal] = /margin may be wide; inserts that never give up would need about ([\d,]+) slots; --trials \d+/.exec(
    stderr,
  );
  expect([Number(ideal.replace(",", "")), cli.run(table).stderr]).toEqual([
    Number(n),
    expect.not.stringMatching(/margin/),
  ]);
});
