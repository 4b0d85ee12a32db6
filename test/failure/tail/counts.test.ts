// The tail's counts for smaller limits and stashes, and what it makes of them.
import fc from "fast-check";
import { expect, test } from "vitest";
import { failuresByGroup } from "../../../dist/failure/tail/blind.js";
import { TailCount } from "../../../dist/failure/tail/count.js";
import { recordedFor } from "../../../dist/failure/tail/counted.js";
import { sureKicksOf } from "../../../dist/failure/tail/limits.js";
import { longWalks } from "../../../dist/failure/tail/long-walks.js";
import { Stops } from "../../../dist/failure/tail/stops.js";
import { configurationKey, trialKey } from "../../../dist/model/keys.js";
import { isWalk, STRATEGY_NAMES, strategyTraits } from "../../../dist/model/strategies.js";
import { createFiller, createInserter } from "../../../dist/simulation/engine/strategies.js";
import { givingUpShapes } from "../../helpers/drawn-shapes.js";
import { policy } from "../../helpers/instances.js";
import { countsOf, upperEnd } from "../../helpers/tail-counts.js";

const TABLE = {
  variant: "disjoint",
  d: 3,
  k: 1,
  t: 1,
  n: 2 ** 16,
  seed: "1",
  stash: 0,
  ...policy("next-bucket", { maxKicks: 200 }),
};
const keyOf = (table, trial) => trialKey(configurationKey("1", table), trial);

test("each count is that of fills which really have its kick limit and stash", () => {
  const strategies = fc.constantFrom(undefined, undefined, "labels");
  const property = fc.property(givingUpShapes(48, 300, 1100), strategies, ({ table: drawn }, other) => {
    const table = { ...drawn, strategy: other ?? drawn.strategy };
    for (const { counted, fills } of countsOf(table, 4).filter((_, index) => index < 12 || index % 7 === 0)) {
      const fill = createFiller(counted);
      const stops = [0, 1, 2, 3].map(
        (trial) => fill(keyOf(table, trial), table.n + counted.stash + 1, counted.stash + 1)[counted.stash],
      );
      expect([0, 1, 2, 3].map((rank) => fills.mostItemsFor(rank))).toEqual(stops.sort((a, b) => a - b));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test("a ramp's counts are those of ramps with fewer kicks, or a smaller stash", () => {
  const table = { ...TABLE, n: 200, churn: 1, stash: 2, maxKicks: 30 };
  const rampsOf = (count) => [0, 1, 2].map((rank) => count.ramps.mostItemsFor(rank));
  for (const count of countsOf(table, 3)) expect(rampsOf(count)).toEqual(rampsOf(countsOf(count.counted, 3)[0]));
});

test("more kicks or a larger stash never raise the upper end of a table that is not counted itself", () => {
  const table = { ...TABLE, n: 150, items: 70, strategy: "round-robin" };
  const highOf = (own) => upperEnd(countsOf({ ...table, ...own, n: 128 }, 1500), { ...table, ...own });
  for (const series of [
    [10, 22, 58, 200].map((maxKicks) => ({ maxKicks })),
    [0, 1, 4].map((stash) => ({ maxKicks: 22, stash })),
  ]) {
    const highs = series.map(highOf);
    expect([highs, highs.at(-1) < highs[0] / 10]).toEqual([highs.toSorted((a, b) => b - a), true]);
  }
});

test("nearby sizes and other limits share the table that is counted", () => {
  const sizeOf = (own) => recordedFor({ ...TABLE, ...own }, true).n;
  expect([1024, 1100, 1217, 1218].map((n) => sizeOf({ n }))).toEqual([1024, 1024, 1024, 1218]);
  expect(new Set([5, 500, 1e6].map((maxKicks) => sizeOf({ n: 1e8, maxKicks }))).size).toBe(1);
});

test("walks that follow the law are extended with three quarters of their λ", () => {
  const [trials, lambda] = [20_000, 0.2];
  const walksOver = (kicks) => (1e5 * Math.exp(-lambda * kicks)) / kicks;
  const counts = [10, 20, 30, 40, 50, 60, 70, 80].map((maxKicks) => {
    const [stops, failures] = [new Stops(), Math.round(-trials * Math.expm1(-walksOver(maxKicks)))];
    stops.add(100, failures);
    stops.add(TABLE.n, trials - failures);
    return new TailCount({ ...TABLE, maxKicks }, stops);
  });
  const at = (own) => longWalks(counts, { ...TABLE, items: 40_000, ...own });
  expect(Math.log(at({ maxKicks: 200 }) / at({ maxKicks: 300 })) / 100).toBeCloseTo(0.75 * lambda, 2);
  expect([at({}) > walksOver(200), at({ n: 16 * TABLE.n }) / at({})]).toEqual([true, expect.closeTo(16)]);
  const others = [{ strategy: "blind-walk" }, { strategy: "round-robin", d: 2, k: 2 }, { churn: 1 }, { n: 500 }];
  expect(others.map(at)).toEqual(others.map(() => undefined));
});

test("the calculated failures of small groups are no fewer than blind walks have", () => {
  const table = { ...TABLE, d: 2, k: 2, t: 2, n: 2 ** 18, ...policy("blind-walk", { maxKicks: 4 }) };
  const items = Math.round(0.05 * table.n);
  let failures = 0;
  for (let trial = 0; trial < 60; trial++) failures += createFiller(table)(keyOf(table, trial), items, 1000).length;
  // Five looks meet at most six items, so the groups cover every failure.
  const calculated = 60 * failuresByGroup(table, items).reduce((a, b) => a + b);
  expect([failures > 100, calculated / failures]).toEqual([true, expect.toSatisfy((ratio) => ratio > 1 && ratio < 3)]);
});

test.each(STRATEGY_NAMES.filter((name) => isWalk(name) && strategyTraits(name).estimates))(
  "%s never meets its probe limit within its sure kicks, and would with one more",
  (strategy) => {
    const limited = {
      ...TABLE,
      variant: "choose-k",
      d: 3,
      k: 2,
      t: 8,
      n: 1024,
      ...policy(strategy, { maxProbes: 23 }),
    };
    const mostProbes = (maxKicks) => {
      const table = { ...limited, maxProbes: null, maxKicks };
      const inserter = createInserter(table, keyOf(table, 0));
      const probesFor = (item) => {
        inserter.insert(item);
        return inserter.probes;
      };
      return Math.max(...Array.from({ length: 1100 }, (_, item) => probesFor(item)));
    };
    const sure = sureKicksOf(limited);
    expect([mostProbes(sure) <= 23, mostProbes(sure + 1) > 23]).toEqual([true, true]);
  },
);

test("a search within its sure kicks never meets its probe limit", () => {
  for (const maxProbes of [20, 84, 500, 5000]) {
    const limited = { ...TABLE, variant: "choose-k", d: 2, k: 2, t: 8, n: 8192, ...policy("bfs", { maxProbes }) };
    const table = { ...limited, maxProbes: null, maxKicks: sureKicksOf(limited) };
    const inserter = createInserter(table, keyOf(table, 0));
    let most = 0;
    for (let item = 0; item < 8000; item++) {
      inserter.insert(item);
      most = Math.max(most, inserter.probes);
    }
    expect([table.maxKicks > 0, most <= maxProbes]).toEqual([true, true]);
  }
});
