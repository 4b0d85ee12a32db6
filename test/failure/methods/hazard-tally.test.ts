// What a search makes of a few repeats of the hazard, and which trials a stand-in shares.
import { expect, test } from "vitest";
import { HAZARD } from "../../../dist/failure/methods/hazard.js";
import { trialOf } from "../../../dist/failure/methods/hazard-trial.js";
import { goalOf } from "../../../dist/failure/methods/method.js";
import { keyOf, policy } from "../../helpers/instances.js";

const SHAPE = { variant: "disjoint", d: 2, k: 4, t: 4, seed: "1", stash: 0 };
/** In so large a table, witnesses and traps are far too rare to matter. */
const WALK = { ...SHAPE, ...policy("random-walk", { maxKicks: 500 }), n: 2 ** 20, items: 2 ** 19 };

function tallyOf(repeats, table = WALK) {
  const tally = HAZARD.tally(goalOf(HAZARD, table, repeats.length));
  for (const [trial, hazards] of repeats.entries()) tally.add(trial, { small: 0, hazards, enriched: true });
  return tally;
}

const around = (sum, spread = 1.1) => [sum / spread, sum, sum * spread];
const seen = (sums) => sums.map((sum) => [sum]);
/** The table's own sum was too faint to read, and these are the sums for fewer kicks. */
const faint = (sums) => sums.map((sum) => [-sum, sum]);

test.each([
  ["well below the target", seen(around(1e-8)), { verdict: "safe" }],
  ["above it", seen(around(1e-5)), { verdict: "too full", isWorthConfirming: false }],
  ["below it, but too varied for three", seen(around(2e-7, 2)), { verdict: "too full", isWorthConfirming: true }],
  ["faint, and low for fewer kicks", faint(around(1e-8)), { verdict: "safe" }],
  ["faint, and high for fewer kicks", faint(around(1e-5)), { verdict: "too light", isWorthConfirming: false }],
  ["faint, and too varied for any number", faint(around(1e-9, 100)), { verdict: "unsafe", isWorthConfirming: false }],
])("a glance at sums that are %s", (_, repeats, glance) => {
  expect(tallyOf(repeats).glance(1e-6, 20)).toEqual(glance);
});

test("the upper end of bfs falls on where nothing is seen, so a load is never too light for it", () => {
  const table = { ...WALK, ...policy("bfs", { maxKicks: 4 }) };
  expect(tallyOf(faint(around(1e-5)), table).glance(1e-6, 20).verdict).toBe("too full");
});

test("a stand-in that is fuller than its table gives only an upper end, and the row says so", () => {
  const [like, fuller] = [0.501, 0.6].map((readLoad) => tallyOf(seen(around(1e-8)), { ...WALK, readLoad }).rate);
  expect(like.value).toBeCloseTo(1e-8, 9);
  expect([fuller.value, fuller.high, fuller.notes]).toEqual([
    undefined,
    like.high,
    [expect.stringMatching(/those of a load of 60(\.0+)?%/)],
  ]);
});

test("tables with one stand-in get the same hazard for each slot, and another seed gives another", () => {
  const perSlot = (own) => {
    const series = { ...WALK, maxKicks: 20, reads: "every limit", readSlots: 4096, readLoad: 0.8, ...own };
    return trialOf([series])(keyOf(series), 0)[0].hazards[0] / series.n;
  };
  const first = perSlot({ n: 5000, items: 4000 });
  expect(perSlot({ n: 2e6, items: 1.5e6, stash: 2 }) / first).toBeCloseTo(1, 4);
  expect(perSlot({ n: 5000, items: 4000, seed: "2" }) / first).not.toBeCloseTo(1, 2);
});
