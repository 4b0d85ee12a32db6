import fc from "fast-check";
import { expect, test } from "vitest";
import { repeatsAmong } from "../../../src/questions/check/file/repeats.js";

test("the repeats are those that a tally finds, however the digests lie", () => {
  const digest = fc.oneof(fc.maxSafeInteger(), fc.nat(5), fc.constantFrom(2 ** 53 - 1, 2 ** 53 - 2, -(2 ** 52)));
  const property = fc.property(fc.array(digest, { minLength: 1, maxLength: 200, size: "max" }), (digests) => {
    const timesOf = (one) => digests.filter((other) => other === one).length;
    const found = repeatsAmong(Float64Array.from(digests));
    const most = Math.max(...digests.map(timesOf));
    expect([found.times, timesOf(found.digest), found.extra]).toEqual([
      most,
      most,
      digests.length - new Set(digests).size,
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
