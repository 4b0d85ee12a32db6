import fc from "fast-check";
import { expect, test } from "vitest";
import { chooseJobs } from "../../../src/simulation/run/jobs.js";
import { planTrials } from "../../../src/simulation/run/plan.js";
import { shardOf, WHOLE } from "../../../src/simulation/run/shard.js";
import { ledgerOf, study } from "../../helpers/studies.js";

const goalsOf = (flags) => study("threshold", { n: ["240"], ...flags }).goals;

function planned(ledger, shard = WHOLE) {
  const blocks = [...planTrials(ledger.passes, shard, 2).blocks];
  return blocks.flatMap(({ block: { series, first, step, count } }) =>
    Array.from(
      { length: count },
      (_, i) => `t=${series[0].t} #${first + i * step} stash=${series.map(({ stash }) => stash)}`,
    ),
  );
}

test("shards cover every trial once, evenly in all and within each configuration", () => {
  const count = (max) => fc.integer({ min: 1, max });
  const spread = (sizes) => Math.max(...sizes) - Math.min(...sizes);
  const property = fc.property(count(5), count(30), count(24), (configurations, trials, shards) => {
    const ledger = ledgerOf(goalsOf({ t: `2..${configurations + 1}`, trials: `${trials}` }));
    const shares = Array.from({ length: shards }, (_, i) => planned(ledger, { index: i + 1, count: shards }));
    expect(shares.flat().sort()).toEqual(planned(ledger).sort());
    expect(shares.flat().length).toBe(configurations * trials);
    expect(spread(shares.map((share) => share.length))).toBeLessThanOrEqual(1);
    expect(spread(shares.map((share) => share.filter((name) => name.startsWith("t=2 ")).length))).toBeLessThanOrEqual(
      1,
    );
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
});

test("the deal is fixed, so that the shards of two releases fit together", () => {
  const deal = [0, 1].map((pass) => [0, 1, 2, 3, 4].map((trial) => shardOf(trial, pass, 2, 4)));
  expect(deal).toEqual([
    [1, 3, 2, 4, 1],
    [2, 4, 3, 1, 2],
  ]);
});

test("only what is missing is planned, and one fill serves every goal that needs it", () => {
  const goals = [...goalsOf({ stash: "0,1", trials: "3" }), ...goalsOf({ trials: "4" })];
  const ledger = ledgerOf(goals);
  for (const [goal, trial] of [
    [0, 0],
    [1, 0],
    [0, 1],
  ])
    ledger.accountOf(goals[goal]).restore(trial, 200);
  expect(planned(ledger)).toEqual(["t=8 #1 stash=1", "t=8 #2 stash=0,1", "t=8 #3 stash=0"]);
});

test("a million tiny trials travel in a few hundred blocks", () => {
  const { total, blocks } = planTrials(ledgerOf(goalsOf({ trials: "1e6" })).passes, WHOLE, 2);
  expect(total).toBe(1e6);
  expect([...blocks].length).toBeLessThan(300);
});

test("memory lowers the default jobs, and refuses what cannot fit", () => {
  const table = (slots) => ({ slots, bytes: 16 * slots });
  const machine = { cores: 16, totalBytes: 16 * 2 ** 30, freeBytes: 10 * 2 ** 30 };
  expect(chooseJobs(undefined, table(1_209_600), machine)).toBe(16);
  expect(chooseJobs(undefined, table(2 ** 28), machine)).toBe(2);
  expect(() => chooseJobs(8, table(2 ** 28), machine)).toThrow(/use --jobs 3/);
  expect(() => chooseJobs(1, table(2 ** 28), { ...machine, totalBytes: 2 ** 31 })).toThrow(/lower --n/);
});
