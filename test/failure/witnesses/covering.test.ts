import { expect, test } from "vitest";
import { drawCovering } from "../../../src/failure/witnesses/covering.js";
import { Random } from "../../../src/failure/witnesses/random.js";

const SLOTS = [0, 1, 2, 3];
const covers = (names) => SLOTS.every((slot) => names.filter((name) => name === slot).length >= 2);

test.each([
  ["any two slots", () => true],
  ["two different pages", (first, second) => (first === 0) !== (second === 0) || first + second === 5],
  ["two halves", (first, second) => first < 2 && second >= 2],
])("for %s, the mean weight is the chance of a cover, by enumeration", (_, mayPair) => {
  const partners = SLOTS.map((first) => SLOTS.filter((second) => mayPair(first, second)));
  const pairs = partners.flatMap((seconds, first) => seconds.map((second) => [first, second]));
  const chance = (names) =>
    names.length === 10
      ? +covers(names)
      : pairs.reduce((sum, pair) => sum + chance([...names, ...pair]), 0) / pairs.length;
  const [random, rows] = [new Random(Int32Array.of(1, 2, 3, 4), 0), new Int32Array(10)];
  let [total, wrong] = [0, 0];
  for (let draw = 0; draw < 20_000; draw++) {
    const weight = drawCovering(rows, 5, partners, random);
    if (weight > 0 && !(covers([...rows]) && mayPair(rows[8], rows[9]))) wrong++;
    total += weight;
  }
  expect(wrong).toBe(0);
  expect(total / 20_000 / chance([])).toBeCloseTo(1, 1.4);
});
