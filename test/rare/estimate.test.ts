import { expect, test } from "vitest";
import { Estimator } from "../../dist/rare/estimate.js";
import { createFiller } from "../../src/engine/strategies.js";
import { EXACT_ROWS, estimate } from "../helpers/estimates.js";
import { exactFailure } from "../helpers/exact-failure.js";
import { keyOf, policy } from "../helpers/instances.js";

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

test("one run serves several numbers of items, each as if it were alone", () => {
  const table = { variant: "disjoint", d: 3, k: 1, t: 1, n: 64, stash: 0 };
  const estimates = (counts) => new Estimator(table).estimates(keyOf(table), counts);
  expect(estimates([58, 50])).toEqual([...estimates([58]), ...estimates([50])]);
});
