import fc from "fast-check";
import { expect, test } from "vitest";
import { RUNGS } from "../../../dist/failure/tail/limits.js";
import { recordedSeries } from "../../../dist/failure/tail/series.js";
import { policy } from "../../helpers/instances.js";

const TABLE = { variant: "choose-k", d: 2, k: 2, t: 8, n: 2048, items: 1000, stash: 0, seed: "1" };
const seriesOf = (strategy, limits, rest) =>
  recordedSeries({ ...TABLE, ...policy(strategy, limits), ...rest }, { seeks: "slots" });
const kicksIn = (...table) => seriesOf(...table).map(({ maxKicks }) => maxKicks);

test("a short walk gets more trials, and a longer one runs those too until it escapes traps", () => {
  const [[short], [own, alsoShort], [long, ...others]] = [5, 20, 100].map((maxKicks) =>
    seriesOf("random-walk", { maxKicks }),
  );
  expect(short.trials).toBeGreaterThan(3 * own.trials);
  expect([alsoShort.maxKicks, alsoShort.trials]).toEqual([8, short.trials]);
  expect([long.trials, others]).toEqual([own.trials, []]);
});

test("with a stash, a table is also counted on the rung below, or the last one that does not escape traps", () => {
  expect(kicksIn("random-walk", { maxKicks: 500 }, { stash: 2 })).toEqual([500, 97]);
  expect(kicksIn("bfs", { maxKicks: 100 }, { stash: 2 })).toEqual([100, 97]);
  expect(kicksIn("round-robin", { maxKicks: 500 }, { stash: 2 })).toEqual([500, 456]);
  expect(kicksIn("random-walk", { maxKicks: 21 }, { stash: 1 })).toEqual([20, 18, 8]);
  expect(kicksIn("bfs", {}, { stash: 2, churn: 1 })).toEqual([null]);
});

test("every series gives up no later than the table does, and a walk's has a rung of kicks", () => {
  const strategies = fc.constantFrom("bfs", "random-walk", "next-bucket", "blind-walk");
  const limits = fc.record({
    maxKicks: fc.nat(600),
    maxProbes: fc.option(fc.integer({ min: 4, max: 3000 }), { freq: 2 }),
  });
  const property = fc.property(strategies, limits, fc.nat(2), (strategy, { maxKicks, maxProbes }, stash) => {
    const probesPerKick = { "random-walk": 4, "next-bucket": 2, "blind-walk": 1 }[strategy] ?? Infinity;
    for (const series of seriesOf(strategy, { maxKicks, maxProbes }, { stash })) {
      expect(series.maxKicks).toBeLessThanOrEqual(maxKicks);
      if (series.maxProbes !== maxProbes) expect((series.maxKicks + 1) * probesPerKick).toBeLessThanOrEqual(maxProbes);
      if (strategy !== "bfs" && maxProbes === null) expect(RUNGS).toContain(series.maxKicks);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
