// The estimators know a strategy by its traits alone. This adds two copies of round-robin, and changes nothing else.
import { expect, test, vi } from "vitest";
import { chooseMethods, estimatorsFor } from "../../src/failure/methods/choose.js";
import { goalOf } from "../../src/failure/methods/method.js";
import { TAIL } from "../../src/failure/methods/tail.js";
import { trialOf } from "../../src/failure/methods/tail-trial.js";
import { keyOf } from "../helpers/instances.js";
import { study } from "../helpers/studies.js";

vi.mock("../../src/model/strategies.js", async (original) => {
  const real = await original();
  real.STRATEGIES.twin = { ...real.STRATEGIES["round-robin"] };
  real.STRATEGIES.undeclared = { ...real.STRATEGIES["round-robin"], estimates: null };
  real.STRATEGY_NAMES.push("twin", "undeclared");
  return real;
});

const FLAGS = { variant: "disjoint", k: "2", n: ["1024"], items: "100" };
const tableOf = (strategy) => study("failure", { ...FLAGS, strategy }).goals[0];

test("a copy under another name gets the same upper end", () => {
  const [original, twin] = ["round-robin", "twin"].map((strategy) => {
    const goal = goalOf(TAIL, tableOf(strategy), 2000);
    const [tally, runTrial] = [TAIL.tally(goal), trialOf([goal])];
    for (let trial = 0; trial < goal.trials; trial++) tally.add(trial, runTrial(keyOf(goal, trial))[0]);
    return tally.rate;
  });
  expect([twin.method, twin.high]).toEqual(["tail", original.high]);
});

test("a strategy that declares nothing for the estimators is only counted", () => {
  const table = tableOf("undeclared");
  expect(estimatorsFor(table)).toEqual([]);
  expect(chooseMethods(table, { target: 1e-4, seeks: "slots" })).toMatchObject([{ name: "trials" }]);
  for (const method of ["rare", "tail"])
    expect(() => study("failure", { ...FLAGS, strategy: "undeclared", method })).toThrow(
      /does not cover --strategy undeclared; use --method trials/,
    );
});
