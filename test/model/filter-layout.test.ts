// The layout of a filter, and its formulas, against real ones: the one we ship, and a plain one of any shape.
import fc from "fast-check";
import { expect, test } from "vitest";
import { CuckooFilter } from "../../dist/filter/index.js";
import { falseDuplicates, falsePositiveRate } from "../../dist/math/theory/false-positives.js";
import { FilterLayout } from "../../dist/model/filter-layout.js";
import { fewestBits } from "../../dist/model/geometry.js";
import { createFiller } from "../../dist/simulation/engine/strategies.js";
import { keyOf, paperInstances, policy } from "../helpers/instances.js";
import { RealFilter } from "../helpers/real-filter.js";
import { readSaved } from "../helpers/saved-filter.js";

const filters = paperInstances(40).map(({ geometry: { hashing: _, ...geometry }, key }) => ({
  geometry: { ...geometry, d: 2, fingerprint: fewestBits(geometry) + (key[0] & 7) },
  key,
}));
const WALK = policy("random-walk", { maxKicks: 500 });
const USUAL = [
  { variant: "disjoint", d: 2, k: 4, t: 4, n: 4096, fingerprint: 9, ...WALK },
  { variant: "overlap", d: 2, k: 2, t: 4096, n: 4096, fingerprint: 8, ...WALK },
  { variant: "choose-k", d: 2, k: 2, t: 32, n: 4096, fingerprint: 8, ...WALK },
  { variant: "choose-k", d: 2, k: 3, t: 6, n: 4098, fingerprint: 9, ...WALK },
];

/** The filter we ship, with the helper's methods. An insert fails where it would use the stash. */
function shipped(seed) {
  const filter = new CuckooFilter({ capacity: 3900, falsePositive: 0.016, seed });
  const unstashed = filter.byteLength;
  let keys = 0;
  return {
    saved: () => readSaved(filter.toBytes()),
    newKey: () => keys++,
    has: (key) => filter.has(key),
    insert: (key) => filter.tryAdd(key) && filter.byteLength === unstashed,
  };
}

const { slots, bits } = shipped(0).saved();
const SUBJECTS = [
  ...USUAL.map((setup) => ({
    name: `${setup.variant}, k=${setup.k}`,
    setup,
    create: (run) => new RealFilter(setup, `${run}`),
  })),
  {
    name: "cuckoo-pages/filter",
    setup: { variant: "choose-k", d: 2, k: 2, t: 32, n: slots, fingerprint: bits, ...policy("bfs", { maxKicks: 8 }) },
    create: shipped,
  },
];

test("a filter of codes has no false negative through inserts, evictions and deletes", () => {
  const property = fc.property(filters, ({ geometry, key }) => {
    const filter = new RealFilter({ ...geometry, maxKicks: 50 }, `${key}`);
    const held = [];
    for (let step = 0; step < 3 * geometry.n; step++) {
      if (held.length > 0.8 * geometry.n) filter.delete(held.splice(filter.below(held.length), 1)[0]);
      const [item, before] = [filter.newKey(), filter.codes.slice()];
      if (filter.insert(item)) held.push(item);
      else filter.codes = before;
    }
    expect(held.filter((item) => !filter.has(item))).toEqual([]);
    for (const item of held) filter.delete(item);
    expect(filter.codes.some(Boolean)).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test("the engine's buckets are those of that filter, given the same offsets and shifts", () => {
  const property = fc.property(filters, fc.integer(), fc.integer(), ({ geometry, key }, state, step) => {
    const { k, t } = geometry;
    const [layout, filter] = [new FilterLayout(geometry, key), new RealFilter(geometry, "1")];
    const [anchor, g] = layout.drawItem(state, step);
    const bucketOf = (each) => {
      const slots = new Int32Array(k);
      layout.writeBucket(slots, 0, each, g);
      return [...slots];
    };
    [filter.offsets[g], filter.shifts[g]] = [layout.otherAnchor(0, g), bucketOf(0)];
    expect([layout.anchors, layout.fingerprints]).toEqual([filter.anchors, filter.fingerprints]);
    expect([bucketOf(0)[0], new Set(bucketOf(0)).size, Math.max(...bucketOf(0)) < t]).toEqual([0, k, true]);
    const slots = filter.candidates({ anchor, g }).map(([slot]) => slot);
    expect([...bucketOf(anchor), ...bucketOf(layout.otherAnchor(anchor, g))]).toEqual(slots);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test.each(SUBJECTS)("false positives and false duplicates are as calculated: $name", ({ setup, create }) => {
  const [items, runs, queries] = [3400, 10, 20_000];
  let [positives, duplicates] = [0, 0];
  for (let run = 0; run < runs; run++) {
    const filter = create(run);
    for (let item = 0; item < items; item++) {
      const key = filter.newKey();
      if (filter.has(key)) duplicates++;
      else expect(filter.insert(key)).toBe(true);
    }
    for (let query = 0; query < queries; query++) positives += filter.has(filter.newKey());
  }
  const deviations = (count, mean) => Math.abs(count - mean) / Math.sqrt(mean);
  expect(deviations(positives, runs * queries * falsePositiveRate({ ...setup, items }))).toBeLessThan(3.5);
  expect(deviations(duplicates, runs * falseDuplicates({ ...setup, items }))).toBeLessThan(3.5);
});

test.each(SUBJECTS)("the load at the first failure is the engine's: $name", ({ setup, create }) => {
  const runs = Array.from({ length: 24 }, (_, run) => run);
  const real = runs.map((run) => {
    const filter = create(run);
    let items = 0;
    while (filter.insert(filter.newKey())) items++;
    return items;
  });
  const engine = runs.map((run) => createFiller(setup)(keyOf(setup, run), setup.n + 1, 1)[0]);
  const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
  const variance = (values) => mean(values.map((value) => (value - mean(values)) ** 2));
  const error = Math.sqrt((variance(real) + variance(engine)) / (runs.length - 1));
  expect(error).toBeLessThan(0.003 * setup.n);
  expect(Math.abs(mean(real) - mean(engine))).toBeLessThan(3.5 * error);
});

test("in a tiny filter the rate is the mean over every offset and pair of keys", () => {
  for (const n of [1, 2, 3, 4]) {
    const setup = { variant: "disjoint", k: 1, t: 1, n, fingerprint: 1 };
    const filter = new RealFilter(setup, "1");
    let matches = 0;
    for (let code = 0; code < n ** 4; code++) {
      const [offset, first, second, query] = [0, 1, 2, 3].map((digit) => Math.floor(code / n ** digit) % n);
      filter.offsets[0] = offset;
      matches += [first, second].some((anchor) => anchor === query || filter.otherAnchor(anchor, 0) === query);
    }
    expect(falsePositiveRate({ ...setup, items: 2 })).toBeCloseTo(matches / n ** 4, 12);
  }
});

test("a few duplicates in a huge filter keep their digits", () => {
  const filter = { variant: "disjoint", k: 4, t: 4, n: 2 ** 40, fingerprint: 32, items: 1000 };
  expect(falseDuplicates(filter) / ((1000 * 999) / 2 ** 70)).toBeCloseTo(1, 6);
});
