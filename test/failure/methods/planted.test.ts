// What a row makes of its repeats, above all of what they did not see.
import { expect, test } from "vitest";
import { METHODS } from "../../../src/failure/methods/choose.js";
import { formulaOf } from "../../../src/failure/methods/large-witnesses.js";
import { goalOf } from "../../../src/failure/methods/method.js";
import { failureSummary } from "../../../src/questions/failure/rows.js";
import { expectOneLineError, sandbox } from "../../helpers/cli.js";
import { exactFailure } from "../../helpers/exact-failure.js";
import { policy } from "../../helpers/instances.js";

const cli = sandbox();
const tableOf = (own) => ({ variant: "disjoint", t: own.k, seed: "1", stash: 0, ...policy("exact"), ...own });
/** With no proof, to which the formula would be cut. */
const STARVED = tableOf({ d: 4, k: 4, n: 64, items: 60, hashing: "split" });
const GRAPH = tableOf({ d: 2, k: 1, n: 300, items: 100, hashing: "split" });

function rowOf(table, kind, repeats) {
  const method = METHODS.find((each) => each.kind === kind);
  const tally = method.tally(goalOf(method, table, repeats.length));
  for (const [trial, repeat] of repeats.entries()) tally.add(trial, repeat);
  return failureSummary([tally]).rows[0];
}

const near = (value) => expect.toSatisfy((cell) => Math.abs(cell / value - 1) < 0.02);
const four = (repeat) => Array(4).fill(repeat);

test("a run that died out counts as the formula, twice in the upper end and not at all in the lower", () => {
  const formula = formulaOf(STARVED);
  expect(rowOf(STARVED, "rare", four({ small: 1e-20 + formula / 1e3, large: 0, unseen: 1 }))).toMatchObject({
    failure_rate: near(formula),
    failure_ci_low: near(formula / 1e3),
    failure_ci_high: near(2 * formula),
    note: expect.stringMatching(/died out/),
  });
});

test("it counts for no more than its last level, and one that lost the roulette for nothing", () => {
  const level = formulaOf(STARVED) / 10;
  expect(rowOf(STARVED, "rare", four({ small: level, large: 0, unseen: level })).failure_rate).toEqual(near(2 * level));
  expect(rowOf(STARVED, "rare", four({ small: level, large: 0, unseen: 0 })).failure_rate).toEqual(near(level));
});

test("a journal of version 2, which does not say, is taken to have died unless the large part is minor", () => {
  const formula = formulaOf(STARVED);
  expect(rowOf(STARVED, "rare", four({ small: formula, large: 0 })).failure_rate).toEqual(near(2 * formula));
  expect(rowOf(STARVED, "rare", four({ small: 0.001, large: 0 })).failure_rate).toBe(0.001);
});

test("a graph has no formula, so what it did not see raises its upper end and can take its rate away", () => {
  expect(rowOf(GRAPH, "rare", four({ small: 1e-6, large: 0, unseen: 1e-7 }))).toMatchObject({
    failure_rate: 1e-6,
    failure_ci_high: near(1.11e-6),
  });
  expect(rowOf(GRAPH, "rare", four({ small: 1e-6, large: 0, unseen: 1e-3 }))).toMatchObject({
    failure_rate: null,
    failure_ci_high: near(1e-3),
    note: expect.stringMatching(/only an upper end/),
  });
});

test("a formula row is planting and the formula, with twice that in its upper end, and no lower end", () => {
  const formula = formulaOf(STARVED);
  expect(rowOf(STARVED, "formula", four({ small: formula }))).toMatchObject({
    method: "formula",
    failure_rate: near(2 * formula),
    failure_ci_low: null,
    failure_ci_high: near(3 * formula),
  });
});

test("planting that is thinned out to a few negligible finds does not widen the interval", () => {
  const row = rowOf(
    STARVED,
    "formula",
    [0, 0, 3e-23, 0, 0, 0].map((small) => ({ small })).concat(four({ small: 1e-30 })),
  );
  expect(row.failure_ci_high).toEqual(near(2 * formulaOf(STARVED)));
});

test.each([
  { d: 4, k: 4, n: 64, items: 56 },
  { d: 3, k: 16, n: 192, items: 190 },
])("where the splitting dies out, %j has its exact rate from the bound", (table) => {
  const flags = Object.entries(table).map(([name, value]) => `--${name} ${value}`);
  const rows = cli.rows(`failure --variant disjoint ${flags.join(" ")} --method rare,formula --trials 2`);
  for (const { failure_ci_high: high, failure_bound: bound } of rows) {
    expect(high / exactFailure({ ...table, stash: 0 })).toSatisfy((ratio) => ratio >= 1 && ratio < 1.1);
    expect(high).toBe(bound);
  }
  expect(rows).toHaveLength(2);
});

test.each([
  ["--d 3 --k 8 --n 2^18 --items 262141", 0.175],
  ["--k 4 --t 4 --n 4100 --items 4030 --stash 32", 0.0166],
])("past 4,096 slots, rare gives the formula's row for %s, which was counted at %d", (flags, counted) => {
  const [row] = cli.rows(`failure --method rare --variant disjoint ${flags} --trials 4`);
  expect(row.method).toBe("formula");
  expect(Math.abs(Math.log2(row.failure_rate / counted))).toBeLessThan(0.75);
  expect(Number(row.failure_ci_high)).toBeGreaterThan(counted);
});

test("only a method that fills no table takes more than 2^28 slots", () => {
  const call = "failure --variant disjoint --k 4 --n 1,000,000,000,000 --load 0.9,0.99 --trials 2";
  expect(cli.rows(`${call} --method formula`)).toMatchObject([
    { n: "1000000000000", failure_rate: "", note: expect.stringMatching(/below 2\^-64/) },
    { failure_rate: "1" },
  ]);
  expectOneLineError(cli.run(call), 2, /past the limit .* use --method formula/);
  expect(cli.rows("failure --n 512,768,960 --items 9 --method formula --trials 2")).toHaveLength(3);
});
