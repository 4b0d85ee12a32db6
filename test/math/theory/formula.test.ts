import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Planter } from "../../../dist/failure/witnesses/planting.js";
import { Random } from "../../../dist/failure/witnesses/random.js";
import { poissonHead } from "../../../src/math/theory/combinatorics.js";
import { cumulantFor, largeWitnessRate } from "../../../src/math/theory/formula/large-witness.js";
import { millsRatio, tailOf } from "../../../src/math/theory/formula/tail.js";
import { limit } from "../../../src/math/theory/limit.js";
import { shapeOf } from "../../../src/model/geometry.js";
import { rowsOf } from "../../helpers/cli.js";
import {
  countedShapes,
  countedTruth,
  exactShapes,
  exactTruth,
  failingItems,
  itemsFor,
} from "../../helpers/drawn-shapes.js";
import { keyOf } from "../../helpers/instances.js";

const hasFormula = ({ table: { d, k } }) => d * k > 2;

function parts(table, items) {
  const planter = new Planter(table);
  const small = planter.estimate(items, table.stash, new Random(keyOf(table), 0), 2 ** -70);
  return { small, large: largeWitnessRate({ ...table, items }, planter.nextSize) };
}

test("the normal tail is right on both sides of the change of method", () => {
  const tail = (x) => (millsRatio(x) * Math.exp((-x * x) / 2)) / Math.sqrt(2 * Math.PI);
  // From Abramowitz and Stegun's tables 26.1 and 26.2.
  const published = { 0: 0.5, 1: 0.158655253931457, 2.5: 0.006209665325776, 3: 0.00134989803163, 10: 7.6198530242e-24 };
  for (const [x, chance] of Object.entries(published)) expect(tail(Number(x)) / chance).toBeCloseTo(1, 9);
});

test.each([10, 29, 30, 31, 60, 90])("the saddlepoint gives a Poisson variable's chance of %i or more", (least) => {
  const K = (tilt) => ({ value: 30 * Math.expm1(tilt), slope: 30 * Math.exp(tilt) });
  const exact = poissonHead(30, 300).reduce((sum, chance, count) => sum + (count >= least ? chance : 0), 0);
  expect(tailOf(K, { least, smallTilt: 0.1 }) / exact).toBeCloseTo(1, 1.6);
});

test.each([
  { variant: "disjoint", d: 2, k: 4, t: 4 },
  { variant: "disjoint", d: 3, k: 1, t: 1 },
  { variant: "overlap", d: 2, k: 3, t: 8 },
  { variant: "overlap", d: 2, k: 2, t: 2 ** 40 },
  { variant: "choose-k", d: 2, k: 2, t: 16 },
  { variant: "choose-k", d: 2, k: 2, t: 64 },
  { variant: "choose-k", d: 2, k: 2, t: 512 },
  { variant: "choose-k", d: 2, k: 3, t: 8 },
  { variant: "choose-k", d: 3, k: 2, t: 2 ** 40 },
])("at 2^40 slots, %j fails half the time at its limit", (shape) => {
  const table = { ...shape, n: 2 ** 40, stash: 0 };
  const at = (offset) => largeWitnessRate({ ...table, items: (limit(shapeOf(table)).value + offset) * table.n }, 25);
  expect(at(0)).toBeCloseTo(0.5, 2);
  expect([at(-1e-5) < 1e-20, at(1e-5)]).toEqual([true, 1]);
});

test("the curvature gives the spread of the stored full-size loads", () => {
  const rows = rowsOf(readFileSync(new URL("../../../results/load-by-page-size.csv", import.meta.url)));
  const ratios = rows.map((row) => {
    const table = { variant: row.variant, d: +row.d, k: +row.k, t: +row.t, n: +row.n, stash: 0 };
    const slopeAt = (more, tilt) => cumulantFor({ ...table, items: row.limit * table.n + more })(tilt).slope;
    const sd = Math.sqrt((slopeAt(0, 1e-4) - slopeAt(0, 0)) / 1e-4) / (slopeAt(1, 0) - slopeAt(0, 0)) / table.n;
    return (row.load_sd / sd) ** 2;
  });
  // Each variance has 19 degrees of freedom.
  const mean = ratios.reduce((a, b) => a + b) / ratios.length;
  expect(Math.abs(mean - 1)).toBeLessThan(3 * Math.sqrt(2 / 19 / ratios.length));
});

test("twice the formula, with planting, is never below an exact rate", () => {
  fc.assert(
    fc.property(exactShapes.filter(hasFormula), (shape) => {
      const items = itemsFor(shape);
      const { small, large } = parts(shape.table, items);
      // One repeat of planting is within a few percent.
      expect(Math.max(2 ** -64, 1.2 * small + 2 * large)).toBeGreaterThanOrEqual(exactTruth(shape.table, items).least);
    }),
    { seed: 1, numRuns: 20, endOnFailure: true },
  );
});

test("from a thousand slots, the formula is close to what counting gives", () => {
  fc.assert(
    fc.property(countedShapes(1000).filter(hasFormula), ({ table }) => {
      const failing = failingItems(table, 600, "truth");
      fc.pre(failing[120] < Infinity);
      const { small, large } = parts(table, failing[120]);
      const { least, most } = countedTruth(failing, failing[120]);
      expect(small + large).toSatisfy((rate) => rate > least && rate < 2 * most);
    }),
    { seed: 1, numRuns: 8, endOnFailure: true },
  );
});

test.each([
  ["one starved bucket", { d: 4, k: 16, n: 176, stash: 0, items: 171 }, 3],
  ["a peak that vanishes and comes back", { d: 3, k: 3, n: 66, stash: 4, items: 48 }, 5],
  ["no peak at all", { d: 2, k: 4, n: 88, stash: 0, items: 29, hashing: "distinct" }, 1],
])("the formula is high by only a few bits with %s", (_, shape, bits) => {
  const table = { variant: "disjoint", t: shape.k, ...shape };
  const { small, large } = parts(table, table.items);
  expect(Math.log2((small + large) / exactTruth(table, table.items).rate)).toSatisfy((off) => off > -0.1 && off < bits);
});

test("few items in many slots have no large witness to speak of", () => {
  for (const n of [5000, 1e6, 2 ** 40]) {
    expect(largeWitnessRate({ variant: "disjoint", d: 2, k: 2, t: 2, n, stash: 0, items: 100 }, 26)).toBeLessThan(
      1e-30,
    );
  }
});

test.each([
  ["choose-k", 2, 8],
  ["choose-k", 4, 32],
  ["overlap", 2, 8],
  ["disjoint", 2, 2],
])("at a light load, large witnesses of %s with k=%i and t=%i are negligible", (variant, k, t) => {
  for (const n of [960, 96_000])
    for (const load of [0.05, 0.2, 0.4])
      expect(largeWitnessRate({ variant, d: 2, k, t, n, items: load * n, stash: 0 }, 25)).toBeLessThan(1e-15);
});
