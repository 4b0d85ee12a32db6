import { describe, expect, it } from "vitest";
import { LARGEST_BOUNDED_PAGE, type LowerBounds, lowerBounds } from "../../../src/math/theory/lower-bound.js";
import type { Shape } from "../../../src/model/shape.js";
import { searchSimplex } from "./simplex-search.js";

function chooseKBounds(d: number, k: number, t: number): LowerBounds {
  const bounds = lowerBounds({ variant: "choose-k", d, k, t });
  if (bounds === undefined) throw new Error(`no bound for d=${d}, k=${k}, t=${t}`);
  return bounds;
}

describe("the paged bound is where a search of the whole simplex first finds c9 ≥ 1", () => {
  it.each([
    [2, 2, 2],
    [2, 2, 8],
    [2, 2, 16],
    [2, 3, 12],
    [2, 8, 16],
    [3, 1, 4],
    [3, 2, 6],
    [4, 2, 4],
  ])("for d=%i, k=%i, t=%i", (d, k, t) => {
    const { printed, tight } = chooseKBounds(d, k, t);
    for (const [firstCounted, bound] of [
      [k, printed],
      [k - 1, tight],
    ]) {
      const problem = { d, k, t, firstCounted };
      expect(searchSimplex(problem, bound, 1000 * t)).toBeLessThan(0);
      expect(searchSimplex(problem, bound + 1e-5, 1000 * t)).toBeGreaterThan(0);
    }
  });
});

describe("the unpaged bound", () => {
  it.each([
    [3, 1],
    [2, 2],
    [2, 3],
    [2, 4],
  ])("is where a fine scan first finds c5 ≥ 1 for d=%i, k=%i", (d, k) => {
    const dk = d * k;
    const largestC5 = (load: number): number => {
      let largest = 0;
      for (let spare = load - Math.exp(-2 / (dk - 2)); spare > 1e-12; spare *= 0.9995) {
        const x = load - spare;
        const miss = 1 - dk * (1 - x) * x ** (dk - 1) - x ** dk;
        const sets = (1 - x) ** (x - 1) * x ** -x;
        largest = Math.max(largest, sets * ((load / spare) * miss) ** spare * (load * x ** (dk - 1)) ** x);
      }
      return largest;
    };
    const { printed, tight } = chooseKBounds(d, k, Infinity);
    expect(tight).toBe(printed);
    expect(largestC5(printed)).toBeLessThan(1);
    expect(largestC5(printed + 1e-7)).toBeGreaterThan(1);
  });

  it("equals the tight paged bound when a bucket is one slot, since pages then mean nothing", () => {
    expect(chooseKBounds(3, 1, 64).tight).toBeCloseTo(chooseKBounds(3, 1, Infinity).tight, 7);
  });

  it("is approached from below by large pages of choose-2", () => {
    const shortfall = (t: number): number => chooseKBounds(2, 2, Infinity).tight - chooseKBounds(2, 2, t).tight;
    expect(shortfall(256)).toBeGreaterThan(0);
    expect(shortfall(128) / shortfall(256)).toBeCloseTo(2, 0);
  });
});

describe("lowerBounds", () => {
  it.each<[string, Shape]>([
    ["two single slots", { variant: "choose-k", d: 2, k: 1, t: Infinity }],
    ["two single slots in pages", { variant: "disjoint", d: 2, k: 1, t: 4 }],
    ["a k that does not divide t", { variant: "choose-k", d: 2, k: 2, t: 3 }],
    ["overlapping buckets", { variant: "overlap", d: 2, k: 2, t: 4 }],
    ["unpaged overlapping buckets", { variant: "overlap", d: 2, k: 2, t: Infinity }],
    ["a page too large to solve", { variant: "choose-k", d: 2, k: 2, t: LARGEST_BOUNDED_PAGE + 2 }],
  ])("gives none for %s", (_, shape) => {
    expect(lowerBounds(shape)).toBeUndefined();
  });

  it.each([8, 2 ** 20, Infinity])("takes disjoint with t=%d as t = k", (t) => {
    expect(lowerBounds({ variant: "disjoint", d: 2, k: 2, t })).toEqual(chooseKBounds(2, 2, 2));
  });
});
