import { expect, test } from "vitest";
import { chooseMethods } from "../../../src/failure/methods/choose.js";
import { HAZARD } from "../../../src/failure/methods/hazard.js";
import { goalOf } from "../../../src/failure/methods/method.js";
import { TAIL } from "../../../src/failure/methods/tail.js";
import { fingerprintWitnesses } from "../../../src/math/theory/fingerprint-witnesses.js";
import { policy } from "../../helpers/instances.js";

const WALK = policy("random-walk", { maxKicks: 500 });
const tableOf = (items, own) => ({
  variant: "disjoint",
  d: 2,
  k: 4,
  t: 4,
  n: 4 * Math.ceil(0.3 * items),
  items,
  stash: 0,
  seed: "1",
  ...own,
});
const kindsFor = (table, query) =>
  chooseMethods(table, query)
    .map(({ kind }) => kind)
    .join();

test.each([
  [500, policy("exact"), { target: 1e-6 }, "rare,bound"],
  [5000, policy("exact"), { target: 0.1 }, "formula,bound"],
  [300, WALK, { target: 1e-2 }, "failure"],
  // So many trials would show a rate of 1e-2, but not one of 1e-6.
  [300, WALK, { target: 1e-6 }, "tail"],
  [300, WALK, { target: 1e-6, trials: 1e7 }, "failure"],
  [1e6, WALK, { target: 1e-6 }, "hazard,tail"],
  [1e6, WALK, { target: 1e-6, trials: 20_000 }, "hazard,tail"],
  [1e9, { ...WALK, strategy: "round-robin" }, { target: 0.5 }, "tail"],
])("%i items with %j for %j get %s, whether the table is sought or given", (items, own, query, kinds) => {
  const table = tableOf(items, own);
  expect([kindsFor(table, query), kindsFor(table, { ...query, seeks: "slots" })]).toEqual([kinds, kinds]);
});

test("a given table of which the tail has only a stand-in is first counted for a high rate", () => {
  expect(kindsFor(tableOf(5e5, { ...WALK, strategy: "round-robin" }), { target: 1e-3 })).toBe("failure,tail");
});

test("--trials makes no method slower and looser", () => {
  const [table, query] = [tableOf(5000, WALK), { target: 1e-6 }];
  expect(HAZARD.trialsFor(table, { ...query, trials: 20_000 })).toBe(HAZARD.trialsFor(table, query));
  expect(TAIL.trialsFor(table, { ...query, trials: 20 })).toBe(TAIL.trialsFor(table, query));
});

test("a long walk is read with fewer kicks and gets only an upper end, unless --trials asks for its own", () => {
  const table = tableOf(1e6, { ...WALK, maxKicks: 5000 });
  const [quick, own] = [{}, { trials: 20 }].map((query) => {
    const [method] = chooseMethods(table, { target: 1e-3, ...query });
    const tally = method.tally(goalOf(method, table, 2));
    for (const trial of [0, 1]) tally.add(trial, { small: 0, hazards: [1e-4] });
    return { kicks: tally.goal.maxKicks, ...tally.rate };
  });
  expect([quick.kicks, quick.value, quick.high, own.kicks, own.value]).toEqual([
    1000,
    undefined,
    own.high,
    5000,
    expect.closeTo(1e-4, 6),
  ]);
});

test("a hazard's upper end holds the calculated witnesses twice", () => {
  const table = tableOf(50_000, { ...WALK, k: 2, t: 2, n: 80_000, fingerprint: 8 });
  const tally = HAZARD.tally(goalOf(HAZARD, table, 4));
  for (let trial = 0; trial < 4; trial++) tally.add(trial, { small: 0, hazards: [1e-20] });
  const { value, high } = tally.rate;
  expect([value, high].map((rate) => rate / fingerprintWitnesses(table))).toEqual([
    expect.closeTo(1, 3),
    expect.closeTo(2, 3),
  ]);
});
