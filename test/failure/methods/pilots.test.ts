// The parts that choose a size: pilots, their margins, and the number of trials.
import { expect, test } from "vitest";
import { allowedFailures, COUNTING } from "../../../dist/failure/methods/counting.js";
import { trialOf } from "../../../dist/failure/methods/descent-trial.js";
import { SPLITTING } from "../../../dist/failure/methods/splitting.js";
import { TableRange } from "../../../dist/failure/sizing/range.js";
import { exactFailure } from "../../helpers/exact-failure.js";
import { keyOf, policy } from "../../helpers/instances.js";
import { StandInRunner } from "../../helpers/stand-in-runner.js";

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

test("a pilot's rates are read at the same load, with a margin for the noise of both runs", async () => {
  const [table, target] = [{ ...TABLE, stash: 3, n: 1000 }, 2 ** -20];
  const itemsFor = async (n, descent) => {
    const [pilot, runner] = [SPLITTING.pilot({ target }, 20), new StandInRunner(() => descent)];
    await pilot.run(table, runner);
    return -(await TableRange.of({ ...table, n }).firstThat((each) => pilot.expectsWithin(each, target, runner), -900));
  };
  // In 1,000 slots, 900 items fail once in 2^20, and each item more is half a bit worse. Small witnesses hardly count.
  const rates = Array.from({ length: 144 }, (_, fewer) => Math.min(1, 2 ** ((103 - fewer) / 2 - 20)));
  // The spread of a run is 0.15·√21. The margin is then 1.2 bits, which is over two items.
  expect(await itemsFor(1000, { rates })).toBe(897);
  // At one load a smaller table fails more often.
  expect((await itemsFor(940, { rates })) / 940).toSatisfy((load) => load < 0.895 && load > 0.88);
  // Where a run died out the formula counts too, and at so high a load it says that the table is far from safe.
  const short = [1, 1, 1];
  expect(await itemsFor(1000, { rates: short })).toBe(1000);
  expect(await itemsFor(1000, { rates: short, died: true })).toBeLessThan(970);
});

test.each([
  ["400 failures, if they are cheap", 100, 0.01, 40_000],
  ["30 failures, whatever they cost", 1e5, 0.001, 30_000],
  ["1,000, for a high target", 100, 0.9, 1000],
])("a search counts trials for %s", (_, items, target, trials) => {
  const table = { ...WALK, items, n: 1.2 * items };
  expect(COUNTING.trialsFor(table, { target, seeks: "slots" })).toBe(trials);
});

test("the failures that are allowed are the most whose exact interval ends within the target", () => {
  // Clopper and Pearson's upper ends for 0, 3 and 4 of 100 are 0.0362, 0.0852 and 0.0993.
  expect([0.036, 0.037, 0.099, 0.1].map((target) => allowedFailures(target, 100))).toEqual([-1, 0, 3, 4]);
});
