import { expect, test } from "vitest";
import { Hazards } from "../../../src/failure/hazard/rate.js";
import { summedHazards } from "../../../src/failure/hazard/repeat.js";
import { standInGeometry, whyNoHazard } from "../../../src/failure/hazard/scope.js";
import { readingPoints, summedHazard } from "../../../src/failure/hazard/sum.js";
import { nextPosition } from "../../../src/failure/methods/bracketing.js";
import { poissonHead } from "../../../src/math/theory/combinatorics.js";
import { fingerprintWitnesses } from "../../../src/math/theory/fingerprint-witnesses.js";
import { poissonTail } from "../../../src/math/theory/poisson.js";
import { keyOf, policy } from "../../helpers/instances.js";

const near = (value, share = 0.02) => expect.toSatisfy((found) => Math.abs(found / value - 1) < share);

test.each([
  [1e-9, 1],
  [0.5, 12],
  [30, 20],
  [30, 45],
])("a Poisson count of mean %d reaches %i as often as its terms add up to", (mean, least) => {
  const terms = poissonHead(mean, 200).slice(least);
  expect(poissonTail(mean, least)).toEqual(
    near(
      terms.reduce((a, b) => a + b),
      1e-9,
    ),
  );
});

test("a few readings sum an exponential hazard exactly, and a power of the load a little high", () => {
  const ratio = (hazardAt) => {
    const readings = readingPoints(10_000, 2000).map((items) => ({ items, hazard: hazardAt(items) }));
    return (
      summedHazard(readings) / Array.from({ length: 10_000 }, (_, items) => hazardAt(items)).reduce((a, b) => a + b)
    );
  };
  expect(ratio((items) => Math.exp(items / 100 - 120))).toBeCloseTo(1, 9);
  expect(ratio((items) => (items / 1e4) ** 30)).toSatisfy((found) => found > 0.99 && found < 1.05);
});

/** Each sum is a mean of ln H and a spread, and its repeats lie that far to either side. */
function rateOf(sums, overflow = { stash: 0, averaged: 1 }, sign = 1) {
  const hazards = new Hazards();
  for (let repeat = 0; repeat < 20; repeat++)
    hazards.add(sums.map(([log, spread], index) => (index ? 1 : sign) * Math.exp(log + spread * (-1) ** repeat)));
  return hazards.rate(overflow);
}

test("steady repeats give a rate, within a margin for the model", () => {
  const rate = Math.exp(-10);
  expect(rateOf([[-10, 0]])).toEqual({ value: near(rate), low: near(rate / 1.25), high: near(rate * 1.25) });
  expect(rateOf([[-10, 0]], { stash: 2, averaged: 1 }).value).toEqual(near(rate ** 3 / 6));
});

test("repeats that vary widely, or saw too little, give only the upper end of a lower kick limit", () => {
  const lower = [-8, 0];
  expect(rateOf([[-25, 2.5], lower])).toEqual({ high: near(1.25 * Math.exp(-8)) });
  expect(rateOf([[-25, 0], lower], undefined, -1)).toEqual({ high: near(1.25 * Math.exp(-8)) });
  expect(rateOf([[-25, 2.5]])).toEqual({ high: 1 });
});

test("the upper end allows for untypical tables that no repeat met", () => {
  // These repeats have a mean of cosh 1.5 = 2.35, where a log-normal variable with their spread has 3.27.
  const sd = 1.5 * Math.sqrt(20 / 19);
  const cox = Math.exp(sd ** 2 / 2 + (2.093 * sd * Math.sqrt(1 + sd ** 2 / 2)) / Math.sqrt(20));
  expect(rateOf([[-20, 1.5]]).high).toEqual(near(1.25 * cox * Math.exp(-20)));
});

test("a small table's life gets no rate from repeats that differ much", () => {
  const life = { stash: 0, averaged: 30, isSmallLife: true };
  expect([0.5, 1].map((spread) => rateOf([[-10, spread]], life).value)).toEqual([expect.any(Number), undefined]);
});

test("a table that is larger than the one that is read has its hazard as many times over", () => {
  const setup = { variant: "disjoint", d: 2, k: 4, t: 4, stash: 0, ...policy("random-walk", { maxKicks: 10 }) };
  const [read, real] = [2 ** 18, 2 ** 24].map(
    (n) => summedHazards({ ...setup, n, items: n / 2 }, keyOf({ ...setup, n: 8 })).life[0],
  );
  expect([read > 0, real / read]).toEqual([true, 64]);
});

test("a thorough reading of a walk has its usual sums, and those of the limits between them", () => {
  const setup = { variant: "disjoint", d: 2, k: 4, t: 4, n: 8192, items: 7000, stash: 0 };
  const walk = { ...setup, ...policy("random-walk", { maxKicks: 16 }) };
  const [usual, thorough] = [walk, { ...walk, reads: "every limit" }].map(
    (table) => summedHazards(table, keyOf(setup)).life,
  );
  // The usual limits are 16, 8, 4, 2 and 1. The thorough ones are all those from 16 down to 0.
  expect([0, 8, 12, 14, 15].map((index) => thorough[index])).toEqual(usual.slice(0, 5));
  expect(thorough.slice(1).map((sum, index) => sum > thorough[index])).toEqual(new Array(16).fill(true));
});

test("at a light load, a walk's sums are given for short walks, and are only upper ends for long ones", () => {
  const setup = { variant: "disjoint", d: 2, k: 4, t: 4, n: 2 ** 16, stash: 0, reads: "every limit" };
  const seenUpTo = (load) => {
    const table = { ...setup, items: Math.round(load * setup.n), ...policy("uniform-walk", { maxKicks: 40 }) };
    return 40 - summedHazards(table, keyOf(setup)).life.findIndex((sum) => sum > 0);
  };
  // At 28.5%, rare clusters made the true sum for 25 kicks sixty times the upper end of twenty repeats.
  expect([seenUpTo(0.285) > 2, seenUpTo(0.285) < 12, seenUpTo(0.6)]).toEqual([true, true, 40]);
});

test("with a stash, tables that vary fail more often, unless many of them make up the real one", () => {
  const [single, averaged] = [1, 1e4].map((count) => rateOf([[-10, 0.5]], { stash: 2, averaged: count }).value);
  // The third moment of a log-normal variable is exp(3σ²) times its mean cubed.
  expect(single / averaged).toEqual(near(Math.exp((3 * 0.25 * 20) / 19)));
});

test("a filter's witnesses are those that were counted", () => {
  // 215 of 50,000 fills failed.
  const filter = { variant: "disjoint", d: 2, k: 2, t: 2, n: 65_536, fingerprint: 6 };
  expect(fingerprintWitnesses({ ...filter, items: 52_429, stash: 0 })).toEqual(near(0.0043, 0.2));
});

test("a large table is read on a smaller one of its kind", () => {
  const filter = { variant: "disjoint", d: 2, k: 4, t: 8, fingerprint: 8 };
  expect([2 ** 30, 1e9].map((n) => standInGeometry({ ...filter, n }).n)).toEqual([2 ** 18, 2 ** 18 - 4]);
  expect(standInGeometry({ variant: "overlap", d: 2, k: 2, t: 1e9, n: 1e9 })).toMatchObject({ t: 2 ** 18, n: 2 ** 18 });
});

test.each([
  [{}, undefined],
  [{ strategy: "round-robin" }, /round-robin/],
  [{ strategy: "next-bucket", d: 3, k: 1 }, /k=1/],
  [{ k: 1 }, /d=2 and k=1/],
  [{ maxProbes: 9 }, /probe/],
  [{ maxKicks: null }, /never give up/],
  [{ fingerprint: 4 }, /under 6 bits/],
  [{ maxKicks: 1e6 }, /over 10000/],
])("the method's scope, for %j", (own, gap) => {
  const setup = { variant: "disjoint", d: 2, k: 4, t: 4, n: 64, seed: "1", stash: 0 };
  const found = whyNoHazard({ ...setup, ...policy("random-walk", { maxKicks: 500 }), ...own });
  expect(found).toEqual(gap && expect.stringMatching(gap));
});

test.each([
  ["the hazard", (position) => Math.exp(-300 * Math.exp(position))],
  ["witnesses", (position) => Math.min(1, 0.1 * (1 + Math.exp(position)) ** -5)],
  ["a cliff", (position) => (position > -1 ? 2 ** -64 : 1)],
])("pilots close in on a rate that is set by %s", (_, highAt) => {
  const readings = [];
  let next = { position: -3 };
  while (!next.isSettled && readings.length < 14) {
    readings.push({ position: next.position, high: highAt(next.position) });
    next = nextPosition(readings, 1e-6);
  }
  expect([next.isSettled, highAt(next.position) < 1.6e-6, highAt(next.position - 0.1) > 1e-6]).toEqual([
    true,
    true,
    true,
  ]);
});

test("a load too light to read gets the upper end of a heavier one, and no rate", () => {
  const setup = {
    variant: "disjoint",
    d: 2,
    k: 4,
    t: 4,
    n: 8192,
    stash: 0,
    ...policy("random-walk", { maxKicks: 100 }),
  };
  const hazards = new Hazards();
  for (let trial = 0; trial < 5; trial++)
    hazards.add(summedHazards({ ...setup, items: 1000 }, keyOf(setup, trial)).life);
  // As `size` reads a pilot: for its 20 repeats, against its default target.
  const { value, high } = hazards.rate({ stash: 0, averaged: 1 }, 20);
  expect(value).toBeUndefined();
  expect(high).toBeGreaterThan(0);
  expect(high).toBeLessThan(1e-6);
});

test.each([
  // Counted in so many fills, with `threshold`'s filler.
  [{ k: 2, t: 2, n: 524_288, fingerprint: 6, items: 270_642 }, 66 / 1210],
  [{ k: 2, t: 2, n: 16_384, fingerprint: 6, items: 8000 }, 34 / 17_628],
  [{ k: 2, t: 4, n: 4096, fingerprint: 6, items: 2867 }, 31 / 25_924],
])("the families of a choose-k filter that merge are counted, for %j", (filter, counted) => {
  const rate = fingerprintWitnesses({ variant: "choose-k", d: 2, stash: 0, ...filter });
  expect(rate / counted).toSatisfy((ratio) => ratio > 0.75 && ratio < 1.75);
});
