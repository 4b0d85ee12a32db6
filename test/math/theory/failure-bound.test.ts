import fc from "fast-check";
import { expect, test } from "vitest";
import { failureBound } from "../../../src/math/theory/failure/bound.js";
import { Terms } from "../../../src/math/theory/failure/terms.js";
import { exactFailure } from "../../helpers/exact-failure.js";
import { rejectedByMatching } from "../../helpers/instances.js";

const tableOf = ({ d, k, n, items, stash = 0, hashing }) => ({
  d,
  k,
  N: n / k,
  m: items,
  s: stash,
  isDistinct: hashing === "distinct",
});
const bits = (table) => -Math.log2(failureBound(tableOf(table)));

test.each([
  { d: 2, k: 1, n: 4, items: 4, stash: 1, hashing: "independent" },
  { d: 2, k: 2, n: 8, items: 5, stash: 0, hashing: "distinct" },
])("the exact recursion gives what trying every table of %j does", (table) => {
  const { k, n, items, stash, hashing } = table;
  const buckets = Array.from({ length: n / k }, (_, bucket) =>
    Array.from({ length: k }, (_, slot) => k * bucket + slot),
  );
  const kinds = buckets.flatMap((one, i) =>
    buckets.filter((_, j) => hashing !== "distinct" || j > i).map((other) => [...one, ...other]),
  );
  let failures = 0;
  for (let code = 0; code < kinds.length ** items; code++) {
    const candidates = Array.from(
      { length: items },
      (_, item) => kinds[Math.floor(code / kinds.length ** item) % kinds.length],
    );
    if (rejectedByMatching(candidates, items).length > stash) failures++;
  }
  expect(exactFailure(table)).toBeCloseTo(failures / kinds.length ** items, 14);
});

test("the bound is never below the exact rate, and is 0 only with it", () => {
  let useful = 0;
  const tables = fc.record({
    d: fc.integer({ min: 2, max: 4 }),
    k: fc.integer({ min: 1, max: 3 }),
    spare: fc.nat(10),
    percent: fc.integer({ min: 1, max: 100 }),
    stash: fc.nat(4),
    hashing: fc.constantFrom("independent", "distinct"),
  });
  const property = fc.property(tables, ({ spare, percent, ...rest }) => {
    const n = rest.k * (rest.d + spare);
    const table = { ...rest, n, items: Math.ceil((percent * (n + rest.stash)) / 100) };
    const [bound, exact] = [failureBound(tableOf(table)), exactFailure(table)];
    expect(bound).toBeGreaterThanOrEqual(exact);
    expect(bound === 0).toBe(exact === 0);
    if (exact > 0 && bound < 4 * exact) useful++;
  });
  fc.assert(property, { seed: 30, numRuns: 400 });
  expect(useful).toBeGreaterThan(100);
});

test.each([
  { d: 3, k: 1, n: 600, items: 490, stash: 9, hashing: "distinct" },
  { d: 2, k: 4, n: 1000, items: 930, stash: 3 },
  { d: 2, k: 1, n: 700, items: 250, stash: 2 },
])("its blocks leave out no term of %j, and add little", (given) => {
  const table = tableOf(given);
  const terms = new Terms(table);
  let total = 0;
  for (let u = table.isDistinct ? table.d : 1; u <= table.N; u++) {
    for (let j = table.k * u + table.s + 1; j <= table.m; j++)
      total += Math.exp(terms.single(u, j, terms.tiltsFor(u, j)));
  }
  expect(total).toBeLessThan(1);
  expect(failureBound(table) / total).toSatisfy((ratio) => ratio >= 1 && ratio < 1.05);
});

test("it proves what a separate program found", () => {
  expect(bits({ d: 3, k: 1, n: 1305, items: 1024, hashing: "distinct" })).toBeCloseTo(49.7, 1);
  for (const [d, k, load] of [
    [3, 1, 0.837],
    [4, 1, 0.945],
    [2, 2, 0.817],
    [2, 4, 0.96],
    [3, 2, 0.974],
  ]) {
    const at = (share) => bits({ d, k, n: 2 ** 26, items: Math.round(share * 2 ** 26) });
    expect([at(load - 0.002) > 40, at(load + 0.003)]).toEqual([true, -0]);
  }
});
