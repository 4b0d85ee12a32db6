import { describe, expect, it } from "vitest";
import { cavityThreshold } from "../../../src/math/theory/cavity.js";
import { limit } from "../../../src/math/theory/limit.js";
import { chooseKPage } from "../../../src/math/theory/pages/choose-k.js";
import { MAX_SLOTS } from "../../../src/model/shape.js";

describe("limit", () => {
  it.each(["choose-k", "overlap", "disjoint"] as const)("is 1/2 for two single slots in %s", (variant) => {
    expect(limit({ variant, d: 2, k: 1, t: 8 }).value).toBe(0.5);
  });

  it("does not depend on the pages when a bucket is one slot", () => {
    const unpaged = limit({ variant: "disjoint", d: 3, k: 1, t: 1 }).value;
    expect(limit({ variant: "overlap", d: 3, k: 1, t: 1000 }).value).toBeCloseTo(unpaged, 10);
    expect(limit({ variant: "choose-k", d: 3, k: 1, t: 1000 }).value).toBeCloseTo(unpaged, 10);
  });

  it.each([
    ["choose-k", 2],
    ["choose-k", 3],
    ["overlap", 2],
    ["overlap", 4],
  ] as const)("approaches t = n from below for %s with k=%i", (variant, k) => {
    const cost = (t: number): number =>
      limit({ variant, d: 2, k, t: Infinity }).value - limit({ variant, d: 2, k, t }).value;
    expect(cost(2 ** 20)).toBeGreaterThan(0);
    expect(cost(2 ** 16) / cost(2 ** 20)).toBeCloseTo(16, 1);
    expect(Math.abs(cost(MAX_SLOTS))).toBeLessThan(1e-8);
  });

  it.each([
    [3, 33],
    [3, 44],
    [4, 40],
    [6, 36],
  ])("interpolates choose-%i at t=%i to within its stated error", (k, t) => {
    const page = chooseKPage(k, t);
    for (const d of [2, 3]) {
      const { value, error } = limit({ variant: "choose-k", d, k, t });
      expect(Math.abs(value - cavityThreshold(page, d))).toBeLessThanOrEqual(error);
    }
  });

  it.each([3, 4, 8])("costs choose-%i less than in proportion to 1/t, as the interpolation's error assumes", (k) => {
    const unpaged = limit({ variant: "choose-k", d: 2, k, t: Infinity }).value;
    const scaledCosts = [12, 16, 24, 32].map((t) => t * (unpaged - limit({ variant: "choose-k", d: 2, k, t }).value));
    expect(scaledCosts).toEqual(scaledCosts.toSorted((a, b) => b - a));
    expect(scaledCosts.at(-1)).toBeGreaterThan(0);
  });
});
