// The parts that choose a size: pilots, their margins, and the number of trials.
import { expect, test } from "vitest";
import { inquire } from "../../dist/questions/size/answer.js";
import { allowedFailures, counting } from "../../dist/questions/size/counting.js";
import { trialOf } from "../../dist/questions/size/pilot-trial.js";
import { Scale } from "../../dist/questions/size/scale.js";
import { byPilot } from "../../dist/questions/size/solve.js";
import { exactFailure } from "../helpers/exact-failure.js";
import { keyOf, policy } from "../helpers/instances.js";
import { StandInRunner } from "../helpers/stand-in-runner.js";

const TABLE = { variant: "disjoint", d: 2, k: 4, t: 4, n: Infinity, seed: "1", stash: 0, ...policy("exact") };
const WALK = { ...TABLE, ...policy("random-walk", { maxKicks: 500 }) };

test("a pilot's descent follows the exact rates to its floor, and says if it died out above that", () => {
  const descend = (table) => trialOf([{ ...table, kind: "pilot", floor: 1e-4 }])(keyOf(table))[0];
  const table = { ...TABLE, d: 4, k: 1, t: 1, n: 48, hashing: "distinct" };
  const { rates, died } = descend(table);
  expect(died).toBe(false);
  expect(Math.abs(Math.log2(rates[4] / exactFailure({ ...table, items: 44 })))).toBeLessThan(1.5);
  expect(rates.at(-1)).toSatisfy((rate) => rate > 1e-5 && rate < 2e-3);
  expect(descend({ ...TABLE, d: 4, k: 8, t: 8, n: 96 })).toEqual({ rates: [], died: true });
});

test("a pilot's rates are read at the same load, with a margin for the noise of both runs", () => {
  // In 1,000 slots, 900 items fail once in 2^20, and each item more is half a bit worse. Small witnesses hardly count.
  const rates = Array.from({ length: 80 }, (_, index) => 2 ** (index / 2 - 40));
  const pilot = { n: 1000, first: 860, rates, repeats: 6, deaths: [] };
  const itemsFor = (n, own) =>
    -byPilot({ ...TABLE, stash: 3, n, target: 2 ** -20 }, { ...pilot, ...own }, 2 ** -20, 20);
  // The spread of a run is 0.15·√21. The margin is then 1.2 bits, which is over two items.
  expect(itemsFor(1000)).toBe(897);
  // At one load a smaller table fails more often.
  expect(itemsFor(940) / 940).toSatisfy((load) => load < 0.895 && load > 0.88);
  // Where a run died out the formula counts too, and at so high a load it says that the table is far from safe.
  expect([itemsFor(1000, { first: 960 }), itemsFor(1000, { first: 960, deaths: [990] }) < 970]).toEqual([997, true]);
});

test.each([
  ["400 failures, if they are cheap", 100, 0.01, 40_000],
  ["30 failures, whatever they cost", 1e5, 0.001, 30_000],
  ["1,000, for a high target", 100, 0.9, 1000],
  ["200 s of work at 4.3 s each, in a huge table", 1e7, 0.9, 47],
])("counting takes trials for %s", (_, items, target, trials) => {
  expect(counting(new Scale({ ...WALK, items, target }), undefined).trials).toSatisfy(
    (taken) => taken >= trials && taken < 1.4 * trials,
  );
});

test("the failures that are allowed are the most whose exact interval ends within the target", () => {
  // Clopper and Pearson's upper ends for 0, 3 and 4 of 100 are 0.0362, 0.0852 and 0.0993.
  expect([0.036, 0.037, 0.099, 0.1].map((target) => allowedFailures(target, 100))).toEqual([-1, 0, 3, 4]);
});

async function sized(flags, trialValue) {
  const runner = new StandInRunner(trialValue);
  const { rows } = await inquire({ variant: "disjoint", ...flags }, [], () => {}).answer({ runner });
  return { row: rows[0], sizes: runner.goals.map(({ n }) => n) };
}

test("two pilots show that the items grow only as the root of the slots, and the third is at the answer", async () => {
  const stopOf = ({ n }) => Math.floor(10 * Math.sqrt(n));
  const trialValue = (goal) => (goal.kind === "stop" ? stopOf(goal) : Number(stopOf(goal) < goal.items));
  const { row, sizes } = await sized({ maxKicks: "3", items: "1000", failure: "0.1", trials: "100" }, trialValue);
  expect([sizes[2], row.n]).toEqual(Array(2).fill(expect.toSatisfy((n) => n >= 9800 && n < 10_200)));
});

test("a small graph gets the better of its estimate and its proof", async () => {
  const flags = { k: "1", t: "1", stash: "2", items: "100", failure: "1e-9" };
  const { row: proved } = await sized({ ...flags, proved: true });
  const withRate = (rateAt) => (goal) =>
    goal.kind === "pilot" ? { rates: [], died: false } : { small: rateAt(goal), large: 0, unseen: 0 };
  const { row: estimated } = await sized(
    flags,
    withRate(() => 1e-10),
  );
  expect([estimated.method, estimated.n < proved.n]).toEqual(["rare", true]);
  expect(
    (
      await sized(
        flags,
        withRate(({ n }) => (n > proved.n ? 1e-10 : 2e-9)),
      )
    ).row,
  ).toEqual(proved);
});

test("a row with no answer keeps what was asked, and says what would help", async () => {
  const flags = { k: "1", failure: "2^-200", proved: true };
  expect((await sized({ ...flags, t: "n", items: "1000" })).row).toMatchObject({
    ...{ t: "n", n: null, items: 1000, method: "bound" },
    note: expect.stringMatching(/no table of up to 2\^40 slots is proved .* a --stash, --hashing distinct/),
  });
  const { row } = await sized({ ...flags, variant: "overlap,disjoint", n: ["64"] });
  expect(row).toMatchObject({ t: 8, n: 64, items: null, note: expect.stringMatching(/there is no bound/) });
});
