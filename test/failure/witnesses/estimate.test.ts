import { expect, test } from "vitest";
import { Estimator, largePart } from "../../../dist/failure/witnesses/estimate.js";
import { Planter } from "../../../dist/failure/witnesses/planting.js";
import { steered } from "../../../dist/failure/witnesses/splitting.js";
import { createFiller } from "../../../src/simulation/engine/strategies.js";
import { EXACT_ROWS, estimate } from "../../helpers/estimates.js";
import { exactFailure } from "../../helpers/exact-failure.js";
import { keyOf, policy } from "../../helpers/instances.js";

test.each(EXACT_ROWS.filter(({ items }) => items <= 16))("$items items in $n slots have $bits bits", (row) => {
  expect(-Math.log2(exactFailure(row))).toBeCloseTo(row.bits, 3);
  expect(Math.abs(-Math.log2(estimate(row, 5).mean) - row.bits)).toBeLessThan(0.1);
});

test.each([
  { variant: "choose-k", d: 2, k: 2, t: 4, n: 16, items: 12 },
  { variant: "choose-k", d: 2, k: 3, t: 5, n: 20, items: 18, hashing: "distinct" },
  { variant: "overlap", d: 2, k: 2, t: 7, n: 21, items: 13 },
  { variant: "overlap", d: 2, k: 3, t: 20, n: 20, items: 18, stash: 1 },
  { variant: "overlap", d: 2, k: 2, t: 4, n: 24, items: 17, hashing: "split" },
  { variant: "overlap", d: 3, k: 1, t: 3, n: 18, items: 13, hashing: "distinct" },
  { variant: "disjoint", d: 2, k: 1, t: 1, n: 24, items: 14, hashing: "split" },
  { variant: "overlap", d: 2, k: 1, t: 6, n: 24, items: 14, hashing: "distinct" },
  { variant: "disjoint", d: 3, k: 1, t: 1, n: 21, items: 14, hashing: "split" },
  { variant: "disjoint", d: 3, k: 1, t: 1, n: 99, items: 84, hashing: "split" },
])("the estimate for %j is what counting gives", (table) => {
  const [trials, stash] = [table.n > 24 ? 20_000 : 100_000, table.stash ?? 0];
  const [fill, key] = [createFiller({ ...table, ...policy("exact") }), keyOf(table)];
  let failures = 0;
  for (key[0] = 0; key[0] < trials; key[0]++) {
    key[2] = Math.imul(key[0], 0x9e3779b9);
    if (fill(key, table.items, stash + 1).length > stash) failures++;
  }
  const { mean, sd, count } = estimate(table, 8);
  const error = Math.hypot(Math.sqrt(failures) / trials, sd / Math.sqrt(count));
  expect(error / mean).toBeLessThan(0.15);
  expect(Math.abs(mean - failures / trials) / error).toBeLessThan(4);
});

test.each([undefined, "distinct"])("planting finds the larger witnesses of a graph, with %s hashing", (hashing) => {
  const table = { d: 2, k: 1, n: 40, items: 24, stash: 0, hashing };
  const { mean, smallShare } = estimate(table, 3);
  expect([mean / exactFailure(table), smallShare]).toEqual([expect.closeTo(1, 1), 1]);
});

test("a run that dies out says so, with the chance of its last level", () => {
  const table = { variant: "disjoint", d: 4, k: 4, t: 4, n: 64, stash: 0 };
  const [{ large, unseen }] = new Estimator(table).estimates(keyOf(table), [56]);
  expect(large).toBe(0);
  expect(unseen).toBeGreaterThan(exactFailure({ ...table, items: 56 }));
});

test("the roulette ends most runs below the cutoff, and keeps the mean", () => {
  // Each item fewer is ten times as rare.
  const stageAt = (index) => ({
    weight: 10 ** -index,
    failurePoints: [98 - index, ...Array(9).fill(100 - index)],
    next: 99 - index,
  });
  const parts = Array.from({ length: 1000 }, (_, step) => largePart(stageAt, 95, 1e-3, (step + 0.5) / 1000));
  expect(parts.filter(({ unseen }) => unseen === 0)).toHaveLength(990);
  expect(parts.reduce((sum, { large }) => sum + large, 0) / 1000 / 1e-5).toBeCloseTo(1, 6);
});

test("stirs redraw more items when many are accepted, fewer when few are, and always one", () => {
  expect([steered(0.1, 0.3, 100), steered(0.1, 0.9, 100) > 0.1, steered(0.1, 0.1, 100) < 0.1]).toEqual([
    0.1,
    true,
    true,
  ]);
  expect([Math.ceil(100 * steered(0.001, 0, 100)), steered(0.9, 1, 100)]).toEqual([1, 1]);
});

test("the large witnesses begin where planting ends, at a whole bucket if buckets are aligned", () => {
  const sizes = (variant, d, k) =>
    ["size", "nextSize"].map((name) => new Planter({ variant, d, k, t: 2 * k, n: 4000 })[name]);
  expect([sizes("disjoint", 2, 5), sizes("disjoint", 8, 4), sizes("overlap", 2, 2)]).toEqual([
    [30, 35],
    [40, 44],
    [24, 25],
  ]);
});

test("one run serves several numbers of items, each as if it were alone", () => {
  const table = { variant: "disjoint", d: 3, k: 1, t: 1, n: 64, stash: 0 };
  const estimates = (counts) => new Estimator(table).estimates(keyOf(table), counts);
  expect(estimates([58, 50])).toEqual([...estimates([58]), ...estimates([50])]);
});
