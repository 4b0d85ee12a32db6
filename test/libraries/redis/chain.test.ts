import { expect, test } from "vitest";
import { TableRange } from "../../../dist/failure/sizing/range.js";
import { smallestChain } from "../../../dist/libraries/redis/chain.js";
import { trialOf } from "../../../dist/libraries/redis/chain-trial.js";
import { keyOf, policy } from "../../helpers/instances.js";
import { StandInRunner } from "../../helpers/stand-in-runner.js";

const REDIS = { variant: "disjoint", d: 2, k: 2, t: 2, n: Infinity, seed: "1", stash: 0, fingerprint: 8 };

test("a capacity that runs out of sub-filters is never recommended, though it takes the least memory", async () => {
  const open = { ...REDIS, ...policy("round-robin", { maxKicks: 20 }), items: 1 };
  const range = TableRange.of(open, { isPowerOfTwo: true, slots: [4, 2 ** 30] });
  const runner = new StandInRunner((goal, trial) => trialOf([goal])(keyOf(goal, trial))[0]);
  // 32 sub-filters of 512 slots would have room for these items if they could all be filled.
  const chain = await smallestChain(range, { expansion: 1, items: 16_300 }, runner, 10);
  expect(runner.goals.map(({ n }) => n)).toContain(512);
  expect(chain).toMatchObject({ stored: 16_300, refusing: 0 });
});
