// What `cuckoo-pages/filter` promises about capacity and false positives: by real fills, and by the simulator.
import { describe, expect, test } from "vitest";
import { CuckooFilter } from "../../dist/filter/index.js";
import { dimensionsFor } from "../../dist/filter/sizing.js";
import { sandbox } from "../helpers/cli.js";
import { AWKWARD_KEYS } from "../helpers/filter-keys.js";

const STASH = 16;
/** The first gives the fewest bits, where keys crowd together most. */
const RATES = [0.25, 0.001];

/** The largest capacity that gets the same table as this one, and so the hardest for it. */
function fullest(capacity, rate) {
  const tableOf = (each) => JSON.stringify(dimensionsFor(each, rate));
  let most = capacity;
  while (most < 1e9 && tableOf(most + 1) === tableOf(capacity)) most++;
  return most;
}

/** Fills a filter, replaces its oldest key so many times, and returns the most it stashed. A refusal throws. */
function mostStashed(options, replacements = 0) {
  const filter = new CuckooFilter(options);
  const empty = filter.byteLength;
  for (let key = 0; key < options.capacity; key++) filter.add(key);
  let longest = filter.byteLength;
  for (let key = 0; key < replacements; key++) {
    if (!filter.delete(key)) throw new Error(`${key} was lost`);
    filter.add(key + options.capacity);
    longest = Math.max(longest, filter.byteLength);
  }
  return (longest - empty) / 8;
}

describe("real filters hold their capacity", () => {
  // No refusal in 3 million fills puts the rate below one in a million, with 95% confidence.
  test.each([
    [50, 0.25, 3e6],
    [25, 0.001, 200_000],
    ...RATES.flatMap((rate) => [
      [100, rate, 100_000],
      [300, rate, 50_000],
      [1000, rate, 15_000],
      [10_000, rate, 1000],
    ]),
  ])("of about %i keys at %f, in %i fills that use at most half the stash", (about, falsePositive, fills) => {
    const capacity = fullest(about, falsePositive);
    let most = 0;
    for (let seed = 0; seed < fills; seed++) most = Math.max(most, mostStashed({ capacity, falsePositive, seed }));
    expect(most).toBeLessThanOrEqual(STASH / 2);
  });

  // The 31 offsets follow from the number of pages, so one unlucky number would be so for every seed.
  test("with the fewest bits, at every number of pages up to 600", () => {
    for (let capacity = fullest(1, 0.25); capacity < 18_300; capacity = fullest(capacity + 1, 0.25))
      for (const seed of [0, 1, 2])
        expect(mostStashed({ capacity, falsePositive: 0.25, seed }), `${capacity}`).toBeLessThanOrEqual(STASH / 2);
  });

  test("where the bits are only just enough, stashing about as many as calculated", () => {
    const [capacity, fills] = [4e6, 20];
    const { bits, pages } = dimensionsFor(capacity, 0.25);
    expect([bits, dimensionsFor(1.1 * capacity, 0.25).bits]).toEqual([6, 7]);
    // Each of the pairs of anchors, with each of 31 fingerprints, overflows at its fifth key.
    const families = 16 * pages * 31;
    const expected = (fills * families * (capacity / families) ** 5) / 120;
    let stashed = 0;
    for (let seed = 0; seed < fills; seed++) stashed += mostStashed({ capacity, falsePositive: 0.25, seed });
    expect(Math.abs(stashed - expected)).toBeLessThan(3 * Math.sqrt(expected));
  });

  test.each(RATES.flatMap((rate) => [25, 300, 3000, 100_000].map((about) => [about, rate])))(
    "of about %i keys at %f, through 3 million deletes and adds",
    (about, falsePositive) => {
      const capacity = fullest(about, falsePositive);
      expect(mostStashed({ capacity, falsePositive }, 3e6)).toBeLessThanOrEqual(STASH / 2);
    },
  );
});

describe("the simulator agrees", () => {
  const cli = sandbox();
  const TABLE = "--variant choose-k --k 2 --t 32 --jobs 1 --quiet";
  const failure = (flags) => Number(cli.rows(`failure ${TABLE} --stash ${STASH} ${flags}`)[0].failure_ci_high);

  test.each([
    [100_000, 0.25],
    [4e6, 0.25],
    [1e9, 0.25],
    [1e6, 0.001],
    [1e9, 1e-9],
  ])("that %i keys at %f overflow in under one fill of a million", (about, rate) => {
    const items = fullest(about, rate);
    const { bits, pages } = dimensionsFor(items, rate);
    const flags = `--n ${32 * pages} --items ${items} --fingerprint ${bits} --max-kicks 8 --method rare --trials 4`;
    expect(failure(flags)).toBeLessThan(1e-6);
  });

  // Its estimates for small tables are sharp only without a fingerprint or a limit. The fills above have both.
  test.each([100, 300, 1000, 3000, 10_000])("and so do about %i keys in an ideal table", (about) => {
    const items = fullest(about, 0.001);
    const slots = 32 * dimensionsFor(items, 0.001).pages;
    expect(failure(`--n ${slots} --items ${items} --method formula`)).toBeLessThan(1e-6);
  });

  test("that the slots are enough, and at most 4% more than an ideal table with no stash needs", () => {
    const slotsFor = (stash) => cli.rows(`size ${TABLE} --items 1e3,1e4,1e5,1e6,1e9 --failure 1e-6 --stash ${stash}`);
    const ours = ({ items }) => 32 * dimensionsFor(Number(items), 0.001).pages;
    const [enough, plain] = [STASH, 0].map((stash) => slotsFor(stash).map((row) => ours(row) / Number(row.n)));
    expect([enough.length, plain.length]).toEqual([5, 5]);
    expect(Math.min(...enough)).toBeGreaterThanOrEqual(1);
    expect(Math.max(...plain)).toBeLessThan(1.04);
  });
});

describe("false positives are at most the rate asked for", () => {
  function expectRate(options, keyOf, queries) {
    const filter = new CuckooFilter(options);
    for (let index = 0; index < options.capacity; index++) filter.add(keyOf(index));
    let mistaken = 0;
    for (let index = 0; index < queries; index++) mistaken += filter.has(keyOf(options.capacity + index));
    const expected = queries * filter.falsePositiveRate;
    expect(mistaken / queries).toBeLessThanOrEqual(options.falsePositive);
    expect(Math.abs(mistaken - expected)).toBeLessThan(4 * Math.sqrt(expected));
  }

  // Each has so many queries that the rate asked for is about four standard deviations above the one calculated.
  test.each(Object.entries(AWKWARD_KEYS))("on %s", (_, keyOf) =>
    expectRate({ capacity: 200_000, falsePositive: 0.001 }, keyOf, 3.9e6),
  );

  // In the last two a lower load is smaller than one more bit.
  test.each([
    [1, 0.25],
    [25, 0.01],
    [1000, 0.25],
    [50_000, 0.0075],
    [50_000, 0.00012],
  ])("for %i keys at %f", (capacity, falsePositive) =>
    expectRate({ capacity, falsePositive }, (index) => index, Math.ceil(6400 / falsePositive)),
  );
});
