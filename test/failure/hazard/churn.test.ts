import { expect, test } from "vitest";
import { churnPoints, equivalentSum, firstTurnover, withChurn } from "../../../src/failure/hazard/churn.js";
import { boundOf } from "../../../src/failure/methods/bound.js";
import { lifeWeight, overLife } from "../../../src/math/theory/life.js";
import { poissonTail } from "../../../src/math/theory/poisson.js";
import { holds } from "../../../src/math/theory/scope.js";
import { policy } from "../../helpers/instances.js";
import { study } from "../../helpers/studies.js";

const ITEMS = 100_000;
const hazardAt = (step) => 1e-12 + 1e-8 * Math.exp(-step / 1000);
const readingsFor = (steps) => churnPoints(ITEMS, steps).map((items) => ({ items, hazard: hazardAt(items) }));

test.each([1, 500, 40_000, 3e5, 1e12])("the sum over %i steps is a little above the true one", (steps) => {
  const truth = 1e-12 * steps + (1e-8 * Math.expm1(-steps / 1000)) / Math.expm1(-1 / 1000);
  expect(withChurn(0, readingsFor(steps), steps) / truth).toSatisfy((ratio) => ratio > 0.999_999 && ratio < 1.2);
});

test("a settled hazard that was not seen spoils the sum only if it could matter", () => {
  const readings = readingsFor(1e12).map((each, index) => (index < 4 ? each : { ...each, hazard: -1e-15 }));
  expect([1e6, 1e12].map((steps) => Math.sign(withChurn(1e-6, readings, steps)))).toEqual([1, -1]);
  expect(withChurn(-1, readingsFor(1e6), 1e6)).toBeLessThan(-1);
});

test("the first turnover ends no lower than the hazard there", () => {
  const rising = churnPoints(ITEMS, 1e9).map((items) => ({ items, hazard: 1 + items }));
  expect(firstTurnover(rising, ITEMS).at(-1)).toEqual({ items: ITEMS, hazard: 1 + 3 * ITEMS });
});

test("a stash overflows as often as give-ups come so close together", () => {
  const sum = equivalentSum(1000, 1e-3, 2);
  expect(poissonTail(sum, 3) / (1000 * poissonTail(1e-3, 2))).toBeCloseTo(1, 6);
  expect(equivalentSum(1e9, 0.5, 2)).toBe(1e9);
});

test("a life adds at least each step's share of a rate, and for a power of the items hardly more", () => {
  const [table, rateAt] = [{ items: 10_000, churn: 50 }, (items) => 1e-30 * items ** 5];
  const truth = rateAt(10_000) + 500_000 * (rateAt(10_000) - rateAt(9999));
  expect(overLife(table, rateAt, 3) / truth).toSatisfy((ratio) => ratio >= 1 && ratio < 1.01);
  expect([lifeWeight(table, 5), lifeWeight({ items: 9 }, 5)]).toEqual([251, 1]);
});

const TABLE = { variant: "disjoint", d: 2, k: 4, t: 4, n: 4096, items: 3000, stash: 0, ...policy("exact") };

test("the bound counts every step, and holds with a stash only for the exact filler", () => {
  expect(boundOf({ ...TABLE, churn: 2 }) / boundOf(TABLE)).toSatisfy((ratio) => ratio >= 6001 && ratio < 6001.01);
  const stashed = ["exact", "bfs"].map((strategy) => ({ ...TABLE, strategy, stash: 1, churn: 2 }));
  expect(stashed.map((table) => [holds("proof", table), holds("estimate", table)].join())).toEqual([
    "true,true",
    "false,false",
  ]);
});

test("a churn of 0 is no setting at all, and any other is a series of its own", () => {
  const flags = { items: "9", n: ["64"], method: "rare" };
  const [none, some] = study("failure", { ...flags, churn: "0,0.5" }).goals;
  expect([none, some]).toEqual([study("failure", flags).goals[0], { ...none, kind: "formula", churn: 0.5 }]);
});
