import fc from "fast-check";
import { expect, test } from "vitest";
import { BucketHash } from "../../../src/model/hash.js";
import { STRATEGY_NAMES } from "../../../src/model/strategies.js";
import { trialOf } from "../../../src/questions/fill-trial.js";
import { GivenCandidates } from "../../../src/simulation/engine/given.js";
import { NOBODY } from "../../../src/simulation/engine/inserter.js";
import { loaderOf } from "../../../src/simulation/engine/load-kernel.js";
import { createFiller, createInserter } from "../../../src/simulation/engine/strategies.js";
import { measure } from "../../../src/simulation/run/measure.js";
import { candidatesOf, instances, keyOf, policy } from "../../helpers/instances.js";

const maxProbes = fc.option(fc.integer({ min: 1, max: 60 }));
const policies = fc.oneof(
  fc.record({ strategy: fc.constant("bfs"), maxKicks: fc.option(fc.nat(4)), maxProbes }),
  fc.record({
    strategy: fc.constantFrom("random-walk", "uniform-walk", "round-robin", "next-bucket", "blind-walk"),
    maxKicks: fc.nat(40),
    maxProbes,
  }),
);

test("no limited strategy beats the exact one on the same instance", () => {
  let beaten = 0;
  const property = fc.property(instances(), policies, ({ geometry, key }, limited) => {
    const [ours, best] = [limited, policy("exact")].map((each) =>
      createFiller({ ...geometry, ...each })(key, geometry.n + 4, 4),
    );
    for (const [stash, item] of ours.entries()) expect(item).toBeLessThanOrEqual(best[stash]);
    if (ours[0] < best[0]) beaten++;
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
  expect(beaten).toBeGreaterThan(300);
});

test("a larger stash never does worse, and one pass gives what separate passes give", () => {
  const property = fc.property(
    instances(),
    fc.oneof(policies, fc.constant(policy("exact"))),
    ({ geometry }, chosen) => {
      const series = [0, 1, 2, 5].map((stash) => ({ kind: "fill", ...geometry, ...chosen, seed: "1", stash }));
      const run = (some) => measure({ series: some, first: 0, step: 1, count: 1 }, trialOf).flat();
      const items = run(series);
      expect(items).toEqual(items.toSorted((a, b) => a - b));
      expect(items.at(-1)).toBeLessThanOrEqual(geometry.n);
      expect(series.flatMap((each) => run([each]))).toEqual(items);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
});

test("every item is in one of its own slots or in the stash, exactly once, and limits are kept", () => {
  const property = fc.property(instances(), policies, ({ geometry, key }, chosen) => {
    const candidates = candidatesOf(geometry, key, geometry.n + 5);
    const table = createInserter({ ...geometry, ...chosen }, key);
    const stash = [];
    for (const item of candidates.keys()) {
      const homeless = table.insert(item);
      if (homeless !== NOBODY) stash.push(homeless);
      if (table.kicks > (chosen.maxKicks ?? Infinity) || table.probes > (chosen.maxProbes ?? Infinity)) return false;
    }
    const occupants = [...table.occupants];
    expect(occupants.every((item, slot) => item === NOBODY || candidates[item].includes(slot))).toBe(true);
    expect([...occupants.filter((item) => item !== NOBODY), ...stash].sort((a, b) => a - b)).toEqual([
      ...candidates.keys(),
    ]);
  });
  fc.assert(property, { seed: 6, numRuns: 800 });
});

test("a fill's shortcuts reject the items that single inserts do, hashed or given", () => {
  const long = fc.record({
    strategy: fc.constantFrom("random-walk", "uniform-walk", "next-bucket"),
    maxKicks: fc.constant(6000),
  });
  const plain = fc.record({ strategy: fc.constantFrom(...STRATEGY_NAMES.slice(1)), maxKicks: fc.nat(12) });
  const cases = fc.oneof(fc.tuple(policies, fc.nat(60)), fc.tuple(plain, fc.nat(200)), fc.tuple(long, fc.nat(1)));
  const property = fc.property(instances(90), cases, fc.boolean(), ({ geometry, key }, [chosen, stash], bySlot) => {
    const setup = { ...geometry, maxProbes: null, ...chosen };
    const limit = geometry.n + stash + 1;
    const table = createInserter(setup, key);
    const rejected = [];
    for (let item = 0; rejected.length <= stash; item++) if (table.insert(item) !== NOBODY) rejected.push(item);
    expect(createFiller(setup)(key, limit, stash + 1)).toEqual(rejected);

    const given = new GivenCandidates(geometry, bySlot);
    const rows = given.rows(limit);
    for (const [item, slots] of candidatesOf(geometry, key, limit).entries()) given.write(rows, item, slots);
    expect(createFiller(setup, given.load)(key, limit, stash + 1)).toEqual(rejected);
  });
  fc.assert(property, { seed: 22, numRuns: 700 });
});

test("so they do under a probe limit that falls between two steps of a walk, or one probe off", () => {
  const walks = fc.constantFrom("random-walk", "uniform-walk", "round-robin", "next-bucket", "blind-walk", "labels");
  const limits = fc.record({ steps: fc.integer({ min: 1, max: 12 }), off: fc.constantFrom(0, 0, -1, 1) });
  const property = fc.property(instances(90), walks, limits, ({ geometry, key }, strategy, { steps, off }) => {
    const maxProbes = Math.max(1, steps * geometry.d * geometry.k + off);
    const setup = { ...geometry, strategy, maxKicks: 30, maxProbes };
    const table = createInserter(setup, key);
    const rejected = [];
    for (let item = 0; rejected.length < 20; item++) if (table.insert(item) !== NOBODY) rejected.push(item);
    expect(createFiller(setup)(key, geometry.n + 20, 20)).toEqual(rejected);
  });
  fc.assert(property, { seed: 23, numRuns: 600 });
});

test("so they do where the buckets of all items no longer fit together", () => {
  const setup = { variant: "disjoint", d: 3, k: 2, t: 2, n: 30_000, ...policy("random-walk", { maxKicks: 60 }) };
  const table = createInserter(setup, keyOf(setup));
  const first = Array.from({ length: setup.n + 1 }).findIndex((_, item) => table.insert(item) !== NOBODY);
  expect(createFiller(setup)(keyOf(setup), setup.n + 1, 1)).toEqual([first]);
});

test.each([
  ["choose-k", 2, 256],
  ["choose-k", 3, 5],
  ["overlap", 2, 3],
  ["overlap", 3, 200],
  ["disjoint", 2, 8],
])(
  "a large %s table, k=%i t=%i, fills by batches as by single searches, in the slots of the plain hash",
  (variant, k, t) => {
    const setup = { variant, d: 2, k, t, n: 153_600, ...policy("bfs", { maxKicks: 4 }) };
    const single = createInserter(setup, keyOf(setup));
    let first = 0;
    while (single.insert(first) === NOBODY) first++;
    const { occupants } = single;
    const batched = createInserter(setup, keyOf(setup));
    expect(batched.insertUntilFailure(0, setup.n)).toBe(first);
    expect(batched.occupants.findIndex((item, slot) => item !== occupants[slot])).toBe(-1);
    const hash = new BucketHash(setup, keyOf(setup));
    expect(occupants.findIndex((item, slot) => item !== NOBODY && !hash.candidates(item).includes(slot))).toBe(-1);
  },
);

test("a walk with no way out does not use up its kicks", () => {
  const setup = { variant: "choose-k", d: 2, k: 2, t: 8, n: 8, ...policy("random-walk", { maxKicks: 1e9 }) };
  const table = createInserter(setup, keyOf(setup));
  for (let item = 0; table.insert(item, false, true) === NOBODY; item++);
  expect(table.kicks).toBeLessThan(1e4);
});

test("failed searches do not cross the same full slots again", () => {
  const setup = { variant: "choose-k", d: 2, k: 2, t: 8, n: 960, ...policy("bfs") };
  createFiller(setup)(keyOf(setup), 9000, 9000);
  expect(loaderOf(setup)(keyOf(setup), 0, 0).lastProbes()).toBe(4);
});

// An evicted item is hashed in whole numbers, which is unsure of about one draw in 2^32 / bound. Small tables meet none.
test.each([
  { variant: "disjoint", d: 3, k: 1, t: 1 },
  { variant: "overlap", d: 2, k: 2, t: 1e6 },
  { variant: "choose-k", d: 2, k: 2, t: 1e6 },
  { variant: "choose-k", d: 2, k: 3, t: 1e6, fingerprint: 24 },
  { variant: "overlap", d: 2, k: 2, t: 8, fingerprint: 22 },
  // A random walk on two aligned buckets would take a shortcut.
  { variant: "disjoint", d: 2, k: 2, t: 2, fingerprint: 22, strategy: "uniform-walk", maxKicks: 500 },
])("a million slots of %j hold each item in one of its own", (shape) => {
  const setup = { ...policy("random-walk", { maxKicks: 100 }), ...shape, n: 1e6 };
  const [table, hash] = [createInserter(setup, keyOf(setup)), new BucketHash(setup, keyOf(setup))];
  expect(table.churn(0, setup.n, setup.n, 0, 20)).toBe(21);
  const items = table.occupants;
  expect([...items.filter((item, slot) => item !== NOBODY && !hash.candidates(item).includes(slot))]).toEqual([]);
  expect(items.filter((item) => item !== NOBODY).length).toBeGreaterThan(0.8 * setup.n);
});

test("a table that a later one has overwritten cannot be used", () => {
  const setup = { variant: "disjoint", d: 2, k: 2, t: 2, n: 16, ...policy("bfs") };
  const first = createInserter(setup, keyOf(setup));
  first.insert(0);
  const second = createInserter(setup, keyOf(setup));
  for (const use of [() => first.insert(1), () => first.occupants]) expect(use).toThrow(/has begun another/);
  expect(second.insert(0)).toBe(-1);
});
