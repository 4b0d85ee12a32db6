import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { limit } from "../../../src/math/theory/limit.js";
import { lowerBounds } from "../../../src/math/theory/lower-bound.js";
import { MAX_CANDIDATES, MAX_SLOTS, type Shape, type VariantName } from "../../../src/model/shape.js";

const VARIANTS: readonly VariantName[] = ["choose-k", "overlap", "disjoint"];
const seed = 1;

/** Mostly small values, where the limit is far enough from 1 for an ordering to mean something. */
function upTo(min: number, usual: number, max: number): fc.Arbitrary<number> {
  return fc.oneof(
    { weight: 4, arbitrary: fc.integer({ min, max: Math.min(usual, max) }) },
    { weight: 1, arbitrary: fc.integer({ min, max }) },
  );
}

const choices = upTo(1, 5, MAX_CANDIDATES / 2).chain((k) =>
  fc.record({ k: fc.constant(k), d: upTo(2, 3, Math.floor(MAX_CANDIDATES / k)) }),
);

const shapes: fc.Arbitrary<Shape> = choices.chain(({ d, k }) =>
  fc.record({
    variant: fc.constantFrom(...VARIANTS),
    d: fc.constant(d),
    k: fc.constant(k),
    t: fc
      .oneof(
        { weight: 6, arbitrary: upTo(1, 8, Math.floor(MAX_SLOTS / k)) },
        { weight: 1, arbitrary: fc.constant(Infinity) },
      )
      .map((buckets) => buckets * k),
  }),
);

function expectOrdered(shape: Shape): void {
  const { value, error } = limit(shape);
  expect(value).toBeGreaterThanOrEqual(0.5);
  expect(value).toBeLessThanOrEqual(1);
  const interpolated = shape.variant === "choose-k" && shape.k >= 3 && shape.t > 32 && shape.t < Infinity;
  expect(error).toBeLessThanOrEqual(interpolated ? 1e-4 : 1e-8);

  const bounds = lowerBounds(shape);
  if (bounds === undefined) return;
  expect(bounds.printed).toBeGreaterThan(0);
  expect(bounds.printed).toBeLessThanOrEqual(bounds.tight);
  expect(bounds.tight).toBeLessThanOrEqual(value);
}

describe("lower bound ≤ tight lower bound ≤ limit ≤ 1", () => {
  it("holds for random shapes", { timeout: 30_000 }, () => {
    fc.assert(fc.property(shapes, expectOrdered), { seed, numRuns: 150 });
  });

  it.each([
    [256, 1, 256],
    [128, 2, 512],
    [85, 3, 30],
    [2, 11, 66],
    [2, 32, 32],
    [2, 128, 128],
    [2, 128, 256],
    [2, 128, MAX_SLOTS],
    [128, 2, MAX_SLOTS],
    [2, 128, Infinity],
  ])("holds at the extreme d=%i, k=%i, t=%d", (d, k, t) => {
    for (const variant of VARIANTS) expectOrdered({ variant, d, k, t });
  });
});

describe("the variants", () => {
  it("agree at t = k", { timeout: 30_000 }, () => {
    const agree = fc.property(choices, ({ d, k }) => {
      const aligned: Shape = { variant: "disjoint", d, k, t: k };
      for (const variant of ["choose-k", "overlap"] as const) {
        expect(limit({ ...aligned, variant }).value).toBeCloseTo(limit(aligned).value, 10);
        expect(lowerBounds({ ...aligned, variant })).toEqual(lowerBounds(aligned));
      }
    });
    fc.assert(agree, { seed, numRuns: 60 });
  });

  it("never beat choose-k, whether or not k divides t", { timeout: 30_000 }, () => {
    const chooseKWins = fc.property(choices, upTo(0, 12, 2000), ({ d, k }, extra) => {
      const best = limit({ variant: "choose-k", d, k, t: k + extra });
      for (const other of [
        limit({ variant: "overlap", d, k, t: k + extra }),
        limit({ variant: "disjoint", d, k, t: k }),
      ]) {
        expect(other.value).toBeLessThanOrEqual(best.value + other.error);
      }
    });
    fc.assert(chooseKWins, { seed, numRuns: 100 });
  });
});
