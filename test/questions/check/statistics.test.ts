import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { examine } from "../../../dist/questions/check/examine.js";
import { compareWithIdeal } from "../../../dist/questions/check/statistics/ideal.js";
import { policy } from "../../helpers/instances.js";
import { StandInRunner } from "../../helpers/stand-in-runner.js";

test.each([
  [2, 1, 64],
  [2, 4, 256],
  [3, 2, 600],
])("ideal files with d=%i, k=%i and %i slots hardly ever have a symptom", async (d, k, n) => {
  const random = seedrandom(`${d} ${k} ${n}`);
  const brief = {
    flags: { n: [`${n}`], k: `${k}`, d: `${d}` },
    fillings: [{ ...policy("exact"), stash: 0 }],
    seed: "1",
    trial: 0,
  };
  const rowOf = () => Array.from({ length: d }, () => Math.floor((random() * n) / k));
  let suspected = 0;
  for (let file = 0; file < 250; file++) {
    const text = Array.from({ length: n }, rowOf).join("\n");
    suspected += Number((await examine({ ...brief, source: { name: "f", text } })).symptoms.length > 0);
  }
  // Eight tests at one in 10,000 would suspect 0.2 of them.
  expect(suspected).toBeLessThan(2);
});

/** So many of the ideal trials after the first 20 fail as early as the file. */
async function compared(n, early, hasFailed = true) {
  const runner = new StandInRunner(({ kind }, trial) => (kind === "fill" ? n : Number(trial < 20 + early)));
  const setup = { variant: "disjoint", d: 2, k: 2, t: 2, n, seed: "1", stash: 0, ...policy("exact") };
  return compareWithIdeal(setup, n / 2, hasFailed, 20, runner);
}

test("a file is accused only if it ranks in the first four hundredth", async () => {
  expect(await compared(64, 24)).toMatchObject({ trials: 9999, failures: 24, isTooEarly: true });
  expect(await compared(64, 25)).toMatchObject({ trials: 9999, isTooEarly: false });
  expect(await compared(1e6, 0)).toMatchObject({ trials: 399, isTooEarly: true });
});

test("dear trials stop once the file cannot be accused, and are not run for one that fits", async () => {
  expect(await compared(1e6, 1)).toMatchObject({ trials: 100, isTooEarly: false });
  expect(await compared(1e6, 0, false)).toMatchObject({ trials: 20, isTooEarly: false });
});
