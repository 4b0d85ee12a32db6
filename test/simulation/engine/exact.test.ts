import fc from "fast-check";
import { expect, test } from "vitest";
import { fastFiller } from "../../../src/simulation/engine/fast-filler.js";
import { GivenCandidates } from "../../../src/simulation/engine/given.js";
import { NOBODY } from "../../../src/simulation/engine/inserter.js";
import { loaderOf } from "../../../src/simulation/engine/load-kernel.js";
import { createFiller, createInserter } from "../../../src/simulation/engine/strategies.js";
import { candidatesOf, instances, keyOf, policy, rejectedByMatching } from "../../helpers/instances.js";

test("both fillers reject the same items as a plain matching", () => {
  let filledCompletely = 0;
  const property = fc.property(instances(), fc.integer({ min: 1, max: 5 }), ({ geometry, key }, wanted) => {
    const limit = geometry.n + wanted;
    const expected = rejectedByMatching(candidatesOf(geometry, key, limit), wanted);
    for (const strategy of ["exact", "bfs"]) {
      expect(createFiller({ ...geometry, ...policy(strategy) })(key, limit, wanted)).toEqual(expected);
    }
    if (expected[0] === geometry.n) filledCompletely++;
  });
  fc.assert(property, { seed: 2, numRuns: 6000 });
  expect(filledCompletely).toBeGreaterThan(500);
  expect(filledCompletely).toBeLessThan(5500);
});

test("the widest items there can be get the same candidates in both hashes", () => {
  const geometry = { variant: "choose-k", d: 2, k: 128, t: 300, n: 900 };
  const table = createInserter({ ...geometry, ...policy("bfs", { maxKicks: 0 }) }, keyOf(geometry));
  const expected = new Int32Array(geometry.n).fill(NOBODY);
  for (const [item, slots] of candidatesOf(geometry, keyOf(geometry), geometry.n).entries()) {
    table.insert(item);
    const vacancy = slots.find((slot) => expected[slot] === NOBODY);
    if (vacancy !== undefined) expected[vacancy] = item;
  }
  expect(table.occupants).toEqual(expected);
});

test("no tuning and no cap on the items changes the fast filler's answer", () => {
  const stages = fc.record({ lanes: fc.integer({ min: 1, max: 128 }), patience: fc.constantFrom(0, 1, 2, 20, 200) });
  const tunings = fc.record({ early: stages, late: stages });
  const property = fc.property(
    instances(60),
    tunings,
    fc.integer({ min: 1, max: 40 }),
    fc.nat(130),
    (instance, tuning, wanted, percent) => {
      const { geometry, key } = instance;
      const limit = 1 + Math.floor((geometry.n * percent) / 100);
      expect(fastFiller(geometry, loaderOf(geometry), tuning)(key, limit, wanted)).toEqual(
        rejectedByMatching(candidatesOf(geometry, key, limit), wanted),
      );
    },
  );
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test("items whose numbers leave no room for a label, as past 2^28, are placed by the searches", () => {
  const property = fc.property(instances(), fc.nat(63), ({ geometry, key }, numbered) => {
    const load = (...call) => {
      const kernel = loaderOf(geometry)(...call);
      return { ...kernel, beginWalks: () => kernel.beginWalks(numbered) };
    };
    const limit = geometry.n + 2;
    expect(fastFiller(geometry, load)(key, limit, 2)).toEqual(
      rejectedByMatching(candidatesOf(geometry, key, limit), 2),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

test.each([
  ["choose-k", 2, 2, 16],
  ["choose-k", 2, 3, 30_000],
  ["choose-k", 3, 4, 5],
  ["choose-k", 2, 24, 200],
  ["overlap", 2, 2, 30_000],
  ["overlap", 2, 8, 30_000],
  ["disjoint", 2, 1, 1],
  ["disjoint", 3, 1, 1],
  ["disjoint", 2, 2, 8],
])("the fillers agree on %s d=%i k=%i t=%i at a size where hints are spread", (variant, d, k, t) => {
  const geometry = { variant, d, k, t, n: 30_000 };
  for (let trial = 0; trial < 3; trial++) {
    const [fast, slow] = ["exact", "bfs"].map((name) =>
      createFiller({ ...geometry, ...policy(name) })(keyOf(geometry, trial), 30_010, 10),
    );
    expect(fast).toEqual(slow);
  }
});

test("candidates that are given, however bad, fill as a plain matching does", () => {
  const rowsFor = (slots) =>
    fc.array(fc.array(fc.nat(slots - 1), { minLength: 4, maxLength: 4 }), {
      minLength: 1,
      maxLength: 200,
      size: "max",
    });
  const property = fc.property(fc.integer({ min: 1, max: 150 }).chain(rowsFor), (candidates) => {
    const geometry = { variant: "choose-k", d: 2, k: 2, t: 150, n: 150 };
    const given = new GivenCandidates(geometry);
    given.rows(candidates.length).set(candidates.flat());
    for (const strategy of ["exact", "bfs"]) {
      const fill = createFiller({ ...geometry, ...policy(strategy) }, given.load);
      expect(fill(keyOf(geometry), candidates.length, 200)).toEqual(rejectedByMatching(candidates, 200));
    }
  });
  fc.assert(property, { seed: 21, numRuns: 150 });
});
