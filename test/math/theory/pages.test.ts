import { describe, expect, it } from "vitest";
import { chooseKPage } from "../../../src/math/theory/pages/choose-k.js";
import { chooseTwoPage } from "../../../src/math/theory/pages/choose-two.js";
import { overlapPage } from "../../../src/math/theory/pages/overlap.js";
import type { Page } from "../../../src/math/theory/pages/page.js";
import { singleBucketPage } from "../../../src/math/theory/pages/single-bucket.js";
import { allBuckets, allRuns, bruteForcePage } from "./brute-force.js";

function expectSamePage(actual: Page, expected: Page, demands: readonly number[] = [1, 1.9, 3]): void {
  for (const demand of demands) {
    const [found, wanted] = [actual(demand), expected(demand)];
    expect(found.vacant).toBeCloseTo(wanted.vacant, 11);
    expect(found.served).toBeCloseTo(wanted.served, 11);
  }
}

function bruteForce(buckets: readonly number[], t: number): Page {
  return (demand) => bruteForcePage(buckets, t, demand);
}

describe("a page's expected matching equals that of brute force", () => {
  it.each([1, 2, 5])("for one bucket of %i slots", (k) => {
    expectSamePage(singleBucketPage(k), bruteForce(allBuckets(k, k), k));
  });

  it.each([
    [1, 4],
    [2, 3],
    [2, 7],
    [3, 4],
    [3, 7],
    [5, 8],
  ])("for runs of %i among %i slots", (k, t) => {
    expectSamePage(overlapPage(k, t), bruteForce(allRuns(k, t), t));
  });

  it.each([2, 3, 5])("for any two of %i slots", (t) => {
    expectSamePage(chooseTwoPage(t), bruteForce(allBuckets(2, t), t));
  });

  it.each([
    [3, 4],
    [3, 5],
    [3, 6],
    [4, 6],
    [6, 7],
  ])("for any %i of %i slots", (k, t) => {
    expectSamePage(chooseKPage(k, t), bruteForce(allBuckets(k, t), t));
  });
});

describe.each([-0.7, 0.01, 3])("under a tilt of %d, so does", (tilt) => {
  it.each([
    ["one bucket", singleBucketPage(4), allBuckets(4, 4), 4],
    ["a page of runs", overlapPage(3, 7), allRuns(3, 7), 7],
    ["a page of any three slots", chooseKPage(3, 5), allBuckets(3, 5), 5],
  ])("%s", (_, page, buckets, t) => {
    const wanted = Object.entries(bruteForcePage(buckets, t, 1.7, tilt));
    expect(page(1.7, tilt)).toEqual(
      Object.fromEntries(wanted.map(([name, value]) => [name, expect.closeTo(value, 11)])),
    );
  });
});

describe("on pages too large for brute force", () => {
  it("counting filled sets agrees with counting trees", () => {
    expectSamePage(chooseKPage(2, 32), chooseTwoPage(32), [1.5, 1.9, 3]);
  });

  it("counting filled sets agrees with independent slots", () => {
    expectSamePage(chooseKPage(1, 12), singleBucketPage(1));
  });

  it.each([
    ["overlap", overlapPage(8, 5000)],
    ["unpaged overlap", overlapPage(3, Infinity)],
    ["choose-2", chooseTwoPage(5000)],
    ["choose-3", chooseKPage(3, 24)],
  ])("the chance of serving one more bucket is the slope of the matching for %s", (_, page) => {
    const step = 1e-5;
    const slope = (page(1.5 - step).vacant - page(1.5 + step).vacant) / (2 * step);
    expect(page(1.5).served).toBeCloseTo(slope, 8);
  });

  it("a long overlap page adds the same number of vacant slots for each further start", () => {
    const k = 3;
    const vacantSlots = (t: number): number => t * overlapPage(k, t)((2 * (t - k + 1)) / t).vacant;
    const perStart = overlapPage(k, Infinity)(2).vacant;
    // The queue of the short page ends before it settles to rounding, and that of the long page is extrapolated.
    expect(vacantSlots(100_030) - vacantSlots(30)).toBeCloseTo(100_000 * perStart, 7);
  });
});
