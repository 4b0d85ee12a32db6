// The search, with a stand-in for the workers: its tables fail at a rate that the test lays down.
import { expect, test } from "vitest";
import { inquire } from "../../dist/questions/size/answer.js";
import { Scale } from "../../dist/questions/size/scale.js";
import { search } from "../../dist/questions/size/search.js";
import { policy } from "../helpers/instances.js";
import { StandInRunner } from "../helpers/stand-in-runner.js";

const REQUEST = {
  variant: "disjoint",
  d: 2,
  k: 4,
  t: 4,
  n: Infinity,
  seed: "s",
  stash: 0,
  ...policy("bfs", { maxKicks: 3 }),
};

/** One table in ten fails at 1,000 slots, and ten times fewer for each 40 more. */
const rateAt = ({ n }) => Math.min(1, 10 ** (-1 - (n - 1000) / 40));

async function searched(choices, { speaks = () => true, mostSlots } = {}) {
  const scale = new Scale({ ...REQUEST, items: 900, target: 0.01 }, mostSlots);
  const runner = new StandInRunner((goal, trial) => Number(trial < rateAt(goal) * goal.trials));
  const [pilots, aims] = [[], []];
  const pilot = async (table) => {
    pilots.push(table);
    const choose = async (aim) => {
      aims.push(aim);
      return choices.length > 0 ? choices.shift() / 4 : undefined;
    };
    return { choose, speaksFor: (other) => speaks(table, other) };
  };
  const method = { kind: "failure", trials: 10_000, pilot, pilots: { usual: 1, most: 6, share: 1 } };
  const found = await search({ scale, runner, onSafe() {} }, method, 250);
  return { found, pilots, aims, confirmed: runner.goals };
}

test("a choice that fresh trials confirm is the answer, with the call's own seed", async () => {
  const { found, pilots, confirmed } = await searched([1060]);
  expect(found).toMatchObject({ table: { n: 1060, seed: "s" }, cells: { failures: 32 }, notes: [] });
  expect([pilots[0].seed, confirmed.length]).toEqual(["pilot-1-s", 1]);
});

test("a rate within the target is not enough: its upper end must be", async () => {
  const { found, aims, confirmed } = await searched([1040, 1056]);
  expect(confirmed.map(({ n, seed }) => [n, seed])).toEqual([
    [1040, "s"],
    [1056, "attempt-2-s"],
  ]);
  expect(found.cells.failure_ci_high).toBeLessThanOrEqual(0.01);
  expect(found.notes).toEqual([expect.stringMatching(/choice 2, with --seed attempt-2-s/)]);
  // 100 failures in 10,000 end at 0.01215.
  expect(aims[1]).toBeCloseTo((0.01 * 0.9 * 0.01) / 0.01215, 5);
});

test("pilots follow their choices until one speaks for its own, but not for ever", async () => {
  const speaks = (own, other) => Math.abs(own.n - other.n) < 10;
  expect((await searched([1200, 1064, 1060], { speaks })).pilots.map(({ n }) => n)).toEqual([1000, 1200, 1064]);
  expect((await searched(Array(9).fill(1060), { speaks: () => false })).pilots).toHaveLength(6);
});

test("a pilot that keeps choosing too small a table is left behind by growing strides", async () => {
  const { found, confirmed } = await searched(Array(20).fill(900));
  expect(found.cells.failure_ci_high).toBeLessThanOrEqual(0.01);
  expect(confirmed.length).toBeLessThan(8);
});

test("where no table will do there is no answer, and the largest is tried first", async () => {
  expect((await searched([])).found).toBeUndefined();
  const { found, confirmed } = await searched(Array(20).fill(900), { mostSlots: 1020 });
  expect([found, confirmed.at(-1).n]).toEqual([undefined, 1020]);
});

/** Planting finds nothing, and the splitting a large part of this size. */
const estimates = (large) => (goal) =>
  ({ formula: { small: 0 }, rare: { small: 0, large }, pilot: { rates: [], died: true } })[goal.kind];

async function sized(flags, trialValue = estimates(1e-9)) {
  const runner = new StandInRunner(trialValue);
  const plan = inquire({ variant: "disjoint", k: "4", ...flags }, [], () => {});
  const rows = await plan.answer({ runner }).then(
    (answer) => answer.rows,
    (error) => (error.message === "interrupted" ? plan.soFar()?.rows : Promise.reject(error)),
  );
  return { rows, kinds: runner.goals.map(({ kind }) => kind), runner };
}

test("past 1,024 slots the formula answers, unless --trials asks for the estimator", async () => {
  expect(await sized({ items: "2000" })).toMatchObject({ rows: [{ method: "formula" }], kinds: ["formula"] });
  expect((await sized({ items: "2000", trials: "5" })).rows).toMatchObject([{ method: "rare", trials: 5 }]);
  expect((await sized({ items: "9000", trials: "5" })).rows).toMatchObject([{ method: "formula", trials: 5 }]);
  expect((await sized({ items: "500" })).kinds).toEqual(["formula", "pilot", "rare"]);
});

test("the proof is taken where it gives a smaller table than the estimate", async () => {
  const [proved] = (await sized({ items: "500", proved: true })).rows;
  const pessimistic = (goal) => estimates(goal.n < proved.n + 40 ? 1e-3 : 1e-9)(goal);
  expect((await sized({ items: "500" }, pessimistic)).rows).toEqual([proved]);
});

test("a stash makes a large table smaller", async () => {
  const [none, some] = (await sized({ items: "1e10", stash: "0,1000" })).rows;
  expect(none.n - some.n).toSatisfy((saved) => saved > 1000 && saved < 2000);
});

const interruptedAt = (isDue, trialValue) => (goal, trial) => {
  if (isDue(goal)) throw new Error("interrupted");
  return trialValue(goal, trial);
};

test("an interrupted search gives its finished rows, and the formula's safe size for the row in hand", async () => {
  const { rows } = await sized(
    { items: "5000,500,100" },
    interruptedAt(({ kind }) => kind === "rare", estimates(0)),
  );
  expect(rows).toMatchObject([
    { items: 5000, note: expect.not.stringMatching(/interrupted/) },
    { items: 500, method: "formula", note: expect.stringMatching(/interrupted/) },
  ]);
  expect(rows[1].failure_ci_high).toBeLessThanOrEqual(1e-6);
});

test("an interrupted count gives what a pilot showed to be safe, and nothing that it did not", async () => {
  const stops = interruptedAt(
    ({ kind }) => kind === "failure",
    (_, trial) => 700 + trial,
  );
  const flags = { maxKicks: "3", failure: "0.1", trials: "1000" };
  const [row] = (await sized({ ...flags, n: ["1024"] }, stops)).rows;
  expect(row).toMatchObject({ seed: "pilot-1-1", failure_rate: (row.items - 700) / 1000 });
  expect(row.failure_ci_high).toSatisfy((high) => high > 0.06 && high <= 0.1);
  const second = interruptedAt(
    ({ seed }) => seed === "pilot-2-1",
    () => 100,
  );
  expect((await sized({ ...flags, items: "900" }, second)).rows).toBeUndefined();
});

test("the work that is expected after a batch covers the later batches and rows", async () => {
  const { runner } = await sized({ items: "500,100" });
  const work = runner.goals.map(({ kind, n, trials }) => (kind === "formula" ? 0 : 6000 * n * trials));
  const actual = work.map((_, index) => work.slice(index + 1).reduce((a, b) => a + b, 0));
  const near = (later) => expect.toSatisfy((expected) => Math.abs(expected - later) <= 0.15 * later);
  expect(runner.ahead).toEqual(actual.map(near));
});
