import { expect, test } from "vitest";
import { limit } from "../../src/math/theory/limit.js";
import { fastFiller } from "../../src/simulation/engine/fast-filler.js";
import { loaderOf } from "../../src/simulation/engine/load-kernel.js";
import { keyOf } from "../helpers/instances.js";

const N = 240_000;
const TRIALS = 6;

// None of these is among the reference values.
test.each([
  ["choose-k", 2, 2, 5],
  ["choose-k", 3, 2, 4],
  ["choose-k", 2, 3, 5],
  ["choose-k", 2, 3, 48],
  ["choose-k", 2, 4, 6],
  ["choose-k", 4, 1, 10],
  ["overlap", 2, 2, 30],
  ["overlap", 2, 4, 10],
  ["overlap", 3, 2, Infinity],
  ["disjoint", 2, 5, 10],
  ["disjoint", 3, 2, 6],
])("simulation agrees with the limit for %s d=%i k=%i t=%d", (variant, d, k, t) => {
  const geometry = { variant, d, k, t: Math.min(t, N), n: N };
  const loads = Array.from(
    { length: TRIALS },
    (_, trial) => fastFiller(geometry, loaderOf(geometry))(keyOf(geometry, trial), N + 1, 1)[0] / N,
  );
  const expected = limit({ variant, d, k, t }).value;
  // Four standard errors. A trial varies a little more than a count of vacancies that fell independently would.
  const tolerance = (4 * 1.5 * Math.sqrt((1 - expected) / N)) / Math.sqrt(TRIALS);
  expect(Math.abs(loads.reduce((a, b) => a + b) / TRIALS - expected)).toBeLessThan(tolerance);
});
