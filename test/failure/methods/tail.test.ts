// The line that `tail` draws through counts that the test lays down, and its rows for real ones.
import fc from "fast-check";
import { expect, test } from "vitest";
import { runFallbacks } from "../../../dist/failure/methods/choose.js";
import { HAZARD } from "../../../dist/failure/methods/hazard.js";
import { goalOf } from "../../../dist/failure/methods/method.js";
import { ratesOf } from "../../../dist/failure/methods/row-rates.js";
import { TAIL } from "../../../dist/failure/methods/tail.js";
import { countedFor } from "../../../dist/failure/tail/counted.js";
import { extended, lineThrough } from "../../../dist/failure/tail/line.js";
import { Stops } from "../../../dist/failure/tail/stops.js";
import { failure } from "../../../dist/index.js";
import { policy } from "../../helpers/instances.js";
import { recordedStop, StandInRunner } from "../../helpers/stand-in-runner.js";

const TABLE = {
  variant: "disjoint",
  d: 2,
  k: 4,
  t: 4,
  n: 12_000,
  seed: "1",
  stash: 0,
  ...policy("random-walk", { maxKicks: 500 }),
};
const TRIALS = 20_000;
const near = (value, share) => expect.toSatisfy((found) => Math.abs(found / value - 1) < share);
/** m items fail at a rate of (m / 10,000)^exponent. */
const stopAt = (trial, exponent, trials = TRIALS) => Math.floor(10_000 * ((trial + 0.5) / trials) ** (1 / exponent));

function stopsOf(stopOf, trials = TRIALS) {
  const stops = new Stops();
  for (let trial = 0; trial < trials; trial++) stops.add(stopOf(trial));
  return stops;
}

function tallyOf(table, trialValue, trials = TRIALS) {
  const tally = TAIL.tally(goalOf(TAIL, table, trials));
  for (let trial = 0; trial < trials; trial++) tally.add(trial, trialValue(trial));
  return tally;
}

const LINE = lineThrough(
  stopsOf((trial) => stopAt(trial, 40)),
  TABLE,
);

test("the line starts at the upper end of the 50th failure, and has the exponent of the count", () => {
  expect(LINE).toEqual({ items: near(8609, 0.001), rate: 0.0025, high: near(0.0033, 0.01), exponent: near(40, 0.02) });
});

test("it is extended with half of that, and as many times over as the table is larger", () => {
  expect(extended(LINE, 0.5, TABLE, TABLE) / LINE.high).toEqual(near(0.5 ** (LINE.exponent / 2), 1e-9));
  expect(extended(LINE, 0.5, { ...TABLE, n: 64 * TABLE.n }, TABLE) / extended(LINE, 0.5, TABLE, TABLE)).toBeCloseTo(64);
});

test.each([
  ["with few kicks, traps of k + 1 items", { maxKicks: 5 }, 5],
  ["round-robin's circles of 2k + 1", { strategy: "round-robin" }, 9],
  ["the smallest group that a blind walk stays in", { strategy: "blind-walk", maxKicks: 50 }, 4],
  ["with very few kicks, a blind walk's two", { strategy: "blind-walk", maxKicks: 1 }, 2],
])("at a light load, %s set the exponent", (_, own, exponent) => {
  const table = { ...TABLE, ...own };
  const at = (share) => extended(LINE, share, { ...table, items: share * LINE.items }, table);
  expect(Math.log2(at(0.002) / at(0.001))).toBeCloseTo(exponent, 1);
});

test("a table that fails only when it is overfull gets no steeper line than a halving for each item", () => {
  expect(
    lineThrough(
      stopsOf(() => TABLE.n),
      TABLE,
    ),
  ).toMatchObject({ items: TABLE.n, exponent: TABLE.n * Math.LN2 });
});

test("the upper end never falls as items are added, and stays above a power law", () => {
  const tables = fc.record({
    exponent: fc.integer({ min: 5, max: 300 }),
    maxKicks: fc.constantFrom(5, 500),
    items: fc.integer({ min: 2000, max: 9900 }),
    more: fc.integer({ min: 1, max: 100 }),
  });
  const check = ({ exponent, maxKicks, items, more }) => {
    const [high, higher] = [items, items + more].map(
      (count) =>
        tallyOf({ ...TABLE, maxKicks, items: count }, (trial) => stopAt(trial, exponent, 2000), 2000).rate.high,
    );
    expect([higher >= high, high >= (items / 10_000) ** exponent]).toEqual([true, true]);
  };
  fc.assert(fc.property(tables, check), { seed: 1, numRuns: 40 });
});

test("where the count reaches the items the row is that count, and else it has only an upper end", () => {
  const [counted, extrapolated] = [9000, 8000].map(
    (items) => tallyOf({ ...TABLE, items }, (trial) => stopAt(trial, 40)).rate,
  );
  expect(counted).toMatchObject({ method: "trials", failures: near(TRIALS * 0.9 ** 40, 0.01) });
  expect(extrapolated).toMatchObject({ method: "tail", value: undefined, low: undefined });
  expect(extrapolated.notes).toEqual([expect.stringMatching(/extrapolated from a rate of 0.25% at 8,6\d\d items$/)]);
});

test("a life adds the hazard of a ramp for each of its steps", () => {
  const table = { ...TABLE, n: 4000, items: 2000 };
  const stops = (trial) => [0, 1].map(() => Math.floor(stopAt(trial, 40) / 3));
  const [short, long] = [100, 1000].map((churn) => tallyOf({ ...table, churn }, stops).rate.high);
  // A ramp that fails at a rate of (m / 3,333)^40 takes 8 steps for each item, so its hazard is 5/m times that.
  expect([long / short, short > 100 * 5 * 0.6 ** 40]).toEqual([near(10, 0.02), true]);
});

test.each([
  [
    { n: 2 ** 14, stash: 2 },
    { n: 2 ** 14, stash: 2 },
  ],
  [
    { n: 2 ** 30, stash: 2 },
    { n: 2 ** 16, stash: 0 },
  ],
  [
    { n: 64, maxKicks: 1e5 },
    { n: 64, maxKicks: 2000 },
  ],
  [
    { n: 64, stash: 2, churn: 9, ...policy("exact") },
    { stash: 0, strategy: "bfs" },
  ],
])("%j is counted as %j", (own, counted) => {
  expect(countedFor({ ...TABLE, ...own })).toMatchObject(counted);
});

test("a hazard with no rate gets the tail's row if that is lower, and a heavier row's upper end caps a lighter one's", async () => {
  const tallies = [
    [5000, -1],
    [6000, 1e-3],
    [7000, 1e-5],
  ].map(([items, hazard]) => {
    const tally = HAZARD.tally(goalOf(HAZARD, { ...TABLE, items }, 20));
    for (let trial = 0; trial < 20; trial++) tally.add(trial, { small: 0, hazards: [hazard] });
    return tally;
  });
  await runFallbacks(tallies, new StandInRunner((goal, trial) => recordedStop(goal, stopAt(trial, 40, goal.trials))));
  const [light, middle, heavy] = ratesOf(tallies);
  expect([light.method, light.high < 1e-5, middle.high, middle.value]).toEqual(["tail", true, heavy.high, undefined]);
});

test("rare gives a tail row where nothing else holds", async () => {
  const rows = await failure({ like: "redisbloom", n: 1024, items: 100, method: "rare", trials: 2 });
  expect(rows).toMatchObject([
    { method: "tail", failure_ci_high: expect.toSatisfy((high) => high > 1e-7 && high < 1e-4) },
  ]);
});
