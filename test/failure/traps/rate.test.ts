import { expect, test } from "vitest";
import { HAZARD } from "../../../dist/failure/methods/hazard.js";
import { goalOf } from "../../../dist/failure/methods/method.js";
import { trapRate } from "../../../dist/failure/traps/rate.js";
import { failure } from "../../../dist/index.js";
import { oneBucketRate } from "../../helpers/planted-traps.js";

const tableOf = (k, n, items, maxKicks, own) => ({
  ...{ variant: "disjoint", d: 2, k, t: k, n, items, stash: 0, strategy: "random-walk", maxKicks },
  ...own,
});

test("the closed form has its known value, and traps make up that rate with the smallest witness", () => {
  const table = tableOf(2, 64, 8, 4);
  const witness = oneBucketRate({ ...table, maxKicks: Infinity });
  expect(oneBucketRate(table)).toBeCloseTo(7.97e-6, 8);
  // A count of this table saw 163 failures in 2·10^7 fills.
  expect((trapRate(table) + witness) / (163 / 2e7)).toSatisfy((ratio) => ratio > 0.8 && ratio < 1.25);
});

test("where traps of k items dominate, the rate is that of the closed form at any size", () => {
  for (const n of [2 ** 10, 2 ** 16, 2 ** 22]) {
    const table = tableOf(2, n, n / 16, 12);
    const closed = oneBucketRate(table) - oneBucketRate({ ...table, maxKicks: Infinity });
    expect(trapRate(table) / closed).toSatisfy((ratio) => ratio > 0.7 && ratio < 1.5);
  }
});

const THREE_CHOICES = { d: 3, strategy: "uniform-walk" };

test("an item with two of its three buckets in one place makes traps, which explain what a count sees", () => {
  // A count saw 530 failures in 2·10^7 fills, and inserts that never give up fail at a rate of 1.80e-5.
  const fromTraps = 530 / 2e7 - 1.8e-5;
  expect(trapRate(tableOf(1, 12, 3, 10, THREE_CHOICES)) / fromTraps).toSatisfy((ratio) => ratio > 0.6 && ratio < 1.4);
});

test.each([tableOf(2, 44_640, 25_000, 59), tableOf(1, 1000, 300, 30, THREE_CHOICES)])(
  "each further kick lowers the rate by about the same share, from $maxKicks on",
  (table) => {
    const rates = [0, 1, 2, 3].map((more) => trapRate({ ...table, maxKicks: table.maxKicks + more }));
    for (const [index, rate] of rates.slice(1).entries())
      expect(rate / rates[index]).toSatisfy((ratio) => ratio > 0.7 && ratio < 0.95);
  },
);

test("too few items make no trap", () => {
  expect(trapRate(tableOf(2, 256, 2, 6))).toBe(0);
});

test.each([
  { hashing: "distinct", n: 16 },
  { strategy: "next-bucket" },
  { variant: "overlap", t: 4 },
  { stash: 1, n: 12 },
])("with %j, traps and witnesses explain most of what a count sees in a tiny table, and not much more", async (own) => {
  const table = tableOf(2, 24, 6, 6, own);
  const [counted] = await failure({ ...table, trials: 2e6 });
  const [ideal] = await failure({ ...table, strategy: "exact", maxKicks: null, method: "rare", trials: 2 });
  expect(counted.failures).toBeGreaterThan(20);
  expect((trapRate(table) + ideal.failure_rate) / counted.failure_rate).toSatisfy((ratio) => ratio > 0.5 && ratio < 2);
});

test("the upper end of the tail is above the closed form", async () => {
  const table = tableOf(4, 784, 100, 15);
  const [row] = await failure({ ...table, method: "tail", trials: 20_000 });
  expect(row.failure_ci_high).toBeGreaterThan(oneBucketRate(table));
});

test("the upper end of a hazard that saw next to nothing is above the closed form too", () => {
  const table = tableOf(2, 16_384, 1500, 10, { seed: "1", maxProbes: null });
  const tally = HAZARD.tally(goalOf(HAZARD, table, 4));
  for (let trial = 0; trial < 4; trial++) tally.add(trial, { small: 0, hazards: [1e-20] });
  expect(tally.rate.high).toBeGreaterThan(oneBucketRate(table));
});
