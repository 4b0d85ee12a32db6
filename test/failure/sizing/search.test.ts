// The search, with a stand-in for the workers: its tables fail at a rate that the test lays down.
import { expect, test } from "vitest";
import { COUNTING } from "../../../dist/failure/methods/counting.js";
import { TableRange } from "../../../dist/failure/sizing/range.js";
import { smallestSafe } from "../../../dist/failure/sizing/search.js";
import { checkCall } from "../../../dist/questions/size/answer.js";
import { text } from "../../../dist/results/formats/text.js";
import { policy } from "../../helpers/instances.js";
import { recordedStop, StandInRunner } from "../../helpers/stand-in-runner.js";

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

/** A pilot that chooses each of these sizes in turn, and then stays with the last. */
async function searched(
  choices,
  { isSure = () => true, mostSlots = 2 ** 28, rate = rateAt, learn, trials = 10_000 } = {},
) {
  const runner = new StandInRunner((goal, trial) => Number(trial < rate(goal) * goal.trials));
  const [pilots, aims] = [[], []];
  const pilot = {
    run: async (table) => void pilots.push(table),
    needsRun: (table, runs) => runs < 6 && !isSure(pilots.at(-1), table),
    learn,
    async expectsWithin({ n }, aim) {
      if (aim !== aims.at(-1)) aims.push(aim);
      return n >= (choices[pilots.length + runner.goals.length - 1] ?? choices.at(-1));
    },
  };
  const method = { ...COUNTING, mostSlots, pilot: () => pilot };
  const search = { range: TableRange.of({ ...REQUEST, items: 900 }), target: 0.01, trials, method };
  return { found: await smallestSafe(search, runner, () => {}), pilots, aims, confirmed: runner.goals };
}

test("a choice that fresh trials confirm is the answer, with the call's own seed", async () => {
  const { found, pilots, confirmed } = await searched([1060]);
  expect(found).toMatchObject({ table: { n: 1060, seed: "s" }, rate: { failures: 32 }, retrySeed: undefined });
  expect([pilots[0].seed, confirmed.length]).toEqual(["pilot-1-s", 1]);
});

test("a rate within the target is not enough: its upper end must be", async () => {
  const { found, aims, confirmed } = await searched([1040, 1056]);
  expect(confirmed.map(({ n, seed }) => [n, seed])).toEqual([
    [1040, "s"],
    [1056, "attempt-2-s"],
  ]);
  expect([found.rate.high <= 0.01, found.retrySeed]).toEqual([true, "attempt-2-s"]);
  // 100 failures in 10,000 end at 0.01215.
  expect(aims[1]).toBeCloseTo((0.01 * 0.9 * 0.01) / 0.01215, 5);
});

test.each([
  ["is the answer if it meets the target", 1060, 1060],
  ["is dropped if it misses the target", 1000, 1200],
])("a much fuller table that is tried after a confirmed one %s", async (_, fuller, answer) => {
  const { found, confirmed } = await searched([1200, fuller], { learn: () => {} });
  expect(confirmed.map(({ n }) => n)).toEqual([1200, fuller]);
  expect([found.table.n, found.rate.high <= 0.01]).toEqual([answer, true]);
});

test("one wild upper end does not send the next choice far away", async () => {
  const { aims } = await searched([1060, 1064], { rate: ({ seed }) => Number(seed === "s") });
  expect(aims).toEqual([0.01, 0.01 / 16]);
});

test("pilots follow their choices until one is sure of its own, but not for ever", async () => {
  const isSure = (own, other) => Math.abs(own.n - other.n) < 10;
  const { pilots } = await searched([1200, 1064, 1060], { isSure });
  expect(pilots.slice(1).map(({ n }) => n)).toEqual([1200, 1064]);
  expect((await searched([1060], { isSure: () => false })).pilots).toHaveLength(6);
});

test("a pilot that keeps choosing too small a table is left behind by growing strides", async () => {
  const { found, confirmed } = await searched([900]);
  expect(found.rate.high).toBeLessThanOrEqual(0.01);
  expect(confirmed.length).toBeLessThan(8);
});

test("where no table will do there is no answer, and the largest is tried first", async () => {
  expect((await searched([Infinity])).found).toBeUndefined();
  const { found, confirmed } = await searched([900], { mostSlots: 1020 });
  expect([found, confirmed.at(-1).n]).toEqual([undefined, 1020]);
});

/** Planting finds nothing, and the splitting a large part of this size. */
const estimates = (large) => (goal) =>
  ({ formula: { small: 0 }, rare: { small: 0, large }, pilot: { rates: [], died: true } })[goal.kind];

async function sized(flags, trialValue = estimates(1e-9)) {
  const runner = new StandInRunner(trialValue);
  const plan = checkCall({ variant: "disjoint", k: "4", ...flags }, [], () => {});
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

test("the work that is expected after a batch covers the later batches and rows, roughly", async () => {
  const { runner } = await sized({ items: "500,100" });
  const work = runner.goals.map(({ kind, n, trials }) => (kind === "formula" ? 0 : 6000 * n * trials));
  const laterThan = (index) => work.slice(index + 1).reduce((a, b) => a + b, 0);
  for (const [index, { kind }] of runner.goals.entries())
    if (kind !== "formula")
      expect(runner.ahead[index]).toSatisfy(
        (ahead) => ahead >= 0.7 * laterThan(index) && ahead <= 1.6 * laterThan(index),
      );
});

test("under churn a fill says nothing of other loads, so a count searches with whole lives", async () => {
  const flags = { maxKicks: "3", items: "900", failure: "0.1", trials: "300", churn: "5" };
  const { rows, runner } = await sized(flags, ({ kind, items, n }) =>
    kind === "stop" ? items : Number(items > 0.6 * n),
  );
  expect(runner.goals.filter(({ kind, churn }) => kind !== "failure" || churn !== 5)).toEqual([]);
  expect(rows[0].n).toSatisfy((n) => n >= 1500 && n < 1650);
});

/** Fills stop near a load of 0.9, by a power law of exponent 50. */
const tailStop = ({ n }, trial, trials) => Math.floor(0.9 * n * ((trial + 0.5) / trials) ** (1 / 50));

test.each([
  ["sharper", ({ items, n }) => Math.exp(200 * (items / n - 0.9)), "rare"],
  ["no use", () => -1, "tail"],
])("where the hazard is %s, the smaller safe table is taken", async (_, hazardOf, method) => {
  const trialValue = (goal, trial) =>
    goal.kind === "records"
      ? recordedStop(goal, tailStop(goal, trial, goal.trials))
      : { small: 0, hazards: [hazardOf(goal)] };
  const [row] = (await sized({ strategy: "random-walk", items: "5000" }, trialValue)).rows;
  // The tail starts near a rate of 0.5% and a load of 0.81, and falls to 1e-6 with an exponent of about 38: the
  // count for few kicks may keep most of its exponent, and here no walk takes a single kick.
  const [least, most] = { rare: [0.82, 0.84], tail: [0.6, 0.68] }[method];
  expect([row.method, row.load > least && row.load < most, row.failure_ci_high <= 1e-6]).toEqual([method, true, true]);
});

test("a search that sees no long walk in a crowded table goes on to fuller ones", async () => {
  const hazardOf = ({ items, n }) => (items / n < 0.965 ? -1 : Math.exp(3000 * (items / n - 0.975)));
  const trialValue = (goal, trial) =>
    goal.kind === "records"
      ? recordedStop(goal, Math.floor(0.96 * goal.n * ((trial + 0.5) / goal.trials) ** (1 / 500)))
      : { small: 0, hazards: [hazardOf(goal)] };
  const [row] = (await sized({ strategy: "random-walk", maxKicks: "5000", items: "1e6", trials: "20" }, trialValue))
    .rows;
  expect([row.method, row.load]).toEqual(["rare", expect.closeTo(0.97, 2)]);
});

test.each(["50000", "20M"])(
  "with %s items, a sum that only a glance could use does not cost the hazard its turn",
  async (items) => {
    const hazardsOf = ({ items, n, seed }, trial) => {
      const [load, spread] = [items / n, seed.startsWith("pilot") ? 1.4 : 5];
      const steep = Math.exp(Math.min(0, Math.max(-50, 9000 * (load - 0.979))) + spread * ((trial % 3) - 1));
      return [steep, Math.exp(500 * (load - 0.98))];
    };
    const trialValue = (goal, trial) =>
      goal.kind === "records"
        ? recordedStop(goal, Math.floor(0.97 * goal.n * ((trial + 0.5) / goal.trials) ** (1 / 100)))
        : { small: 0, hazards: hazardsOf(goal, trial) };
    const [row] = (await sized({ strategy: "bfs", maxKicks: "8", items }, trialValue)).rows;
    // The gentler sum is 1e-6 at a load of 0.952.
    expect([row.method, row.load > 0.94, row.load < 0.952]).toEqual(["rare", true, true]);
  },
);

test("cells of a grid that are the same table are worked out once, and the smallest is marked", async () => {
  const flags = { variant: "all", k: "2,4", items: "1e5", entryBytes: "16", pageBytes: "64" };
  const runner = new StandInRunner(estimates(0));
  const answer = await checkCall(flags, [], () => {}).answer({ runner });
  expect(answer.rows.map(({ variant, k, t, bytes, n }) => [variant, k, t, bytes / n].join())).toEqual(
    ["choose-k", "overlap", "disjoint"].flatMap((variant) => [`${variant},2,4,16`, `${variant},4,4,16`]),
  );
  expect(runner.goals.filter(({ k }) => k === 4)).toHaveLength(1);
  const marked = [...text(answer, 80)].filter((line) => /\* [\d.]+ MiB/.test(line));
  expect(marked.map((line) => line.split(/ +/)[1])).toEqual(["4", "4", "4"]);
});

test("a terminal gets the answer first, and the target as it was typed", async () => {
  const call = checkCall({ variant: "disjoint", k: "4", items: "1e5", failure: "2^-40" }, [], () => {});
  const answer = await call.answer({ runner: new StandInRunner(estimates(0)) });
  const shown = [...text(answer, 80)].join("");
  expect(shown).toMatch(
    /^100,000 items need 102,\d{3} slots, for a failure rate of at most 2\^-40.\n\n +slots +per item +buckets .* 2\^-40\.\d +calculated\n/s,
  );
  expect([shown.includes("witness"), answer.notes]).toEqual([false, []]);
});

test("the default page does not make an aligned table of few items larger", async () => {
  const [fine, paged] = await Promise.all(
    [{}, { t: "8" }].map((own) => sized({ k: "1", d: "3", items: "5", failure: "0.1", proved: true, ...own })),
  );
  expect([fine.rows[0].t, fine.rows[0].n % 8 > 0, paged.rows[0].n % 8]).toEqual([1, true, 0]);
});

async function firstRow(flags, trialValue) {
  const { rows, runner } = await sized(flags, trialValue);
  return { row: rows[0], sizes: runner.goals.map(({ n }) => n) };
}

test("two pilots show that the items grow only as the root of the slots, and the third is at the answer", async () => {
  const stopOf = ({ n }) => Math.floor(10 * Math.sqrt(n));
  const trialValue = (goal) => (goal.kind === "stop" ? stopOf(goal) : Number(stopOf(goal) < goal.items));
  const { row, sizes } = await firstRow(
    { k: "2", maxKicks: "3", items: "1000", failure: "0.1", trials: "100" },
    trialValue,
  );
  expect([sizes[2], row.n]).toEqual(Array(2).fill(expect.toSatisfy((n) => n >= 9800 && n < 10_200)));
});

test("a small graph gets the better of its estimate and its proof", async () => {
  const flags = { k: "1", t: "1", stash: "2", items: "100", failure: "1e-9" };
  const { row: proved } = await firstRow({ ...flags, proved: true });
  const withRate = (rateAt) => (goal) =>
    goal.kind === "pilot" ? { rates: [], died: false } : { small: rateAt(goal), large: 0, unseen: 0 };
  const { row: estimated } = await firstRow(
    flags,
    withRate(() => 1e-10),
  );
  expect([estimated.method, estimated.n < proved.n]).toEqual(["rare", true]);
  expect(
    (
      await firstRow(
        flags,
        withRate(({ n }) => (n > proved.n ? 1e-10 : 2e-9)),
      )
    ).row,
  ).toEqual(proved);
});

test("a row with no answer keeps what was asked, and says what would help", async () => {
  const flags = { k: "1", failure: "2^-200", proved: true };
  expect((await firstRow({ ...flags, t: "n", items: "1000" })).row).toMatchObject({
    ...{ t: "n", n: null, items: 1000, method: "bound" },
    note: expect.stringMatching(
      /no table of up to 2\^40 slots is proved to meet 2\^-200; try a --stash, --hashing distinct/,
    ),
  });
  const { row } = await firstRow({ ...flags, variant: "overlap,disjoint", n: ["64"] });
  expect(row).toMatchObject({ t: 8, n: 64, items: null, note: expect.stringMatching(/there is no bound/) });
});
