import fc from "fast-check";
import { expect, test } from "vitest";
import { createTable, runTrial, sweep, UsageError } from "../dist/index.js";
import { sandbox } from "./helpers/cli.js";
import { instances } from "./helpers/instances.js";

const cli = sandbox();

test("runTrial and sweep give what the commands print", async () => {
  const trials = cli.rows("threshold --n 4096 --t 16 --trials 3 --seed x --stash 1 --per-trial");
  expect(runTrial({ n: 4096, t: 16, seed: "x", stash: 1, trial: 2 }).items).toBe(Number(trials[2].items));
  const printed = JSON.parse(cli.ok("sweep --n 4096 --t 2,4,8,16,n --trials 3 --format json"));
  expect(await sweep({ n: 4096, t: [2, 4, 8, 16, "n"], trials: 3 })).toEqual(printed);
});

test("a wrong option throws, and an aborted sweep rejects", async () => {
  expect(() => runTrial({ k: 9 })).toThrow(UsageError);
  expect(() => runTrial({ n: 64, maxkicks: 9 })).toThrow(/did you mean maxKicks/);
  expect(() => createTable({ n: 1.5 })).toThrow(UsageError);
  const controller = new AbortController();
  const onProgress = (done) => done > 0 && controller.abort();
  await expect(sweep({ n: 64, trials: 1e8, signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
});

test("a paged table acts like a Map, finds keys within d pages, and loses nothing when it is full", () => {
  let refusals = 0;
  const keys = fc.oneof(fc.nat(40), fc.nat(40).map(String), fc.constantFrom("", NaN, -0));
  const steps = fc.array(fc.tuple(fc.nat(4), keys), { minLength: 100, maxLength: 150 });
  const property = fc.property(
    instances(4),
    steps,
    fc.option(fc.nat(3), { nil: undefined }),
    ({ geometry }, calls, maxKicks) => {
      const table = createTable({ ...geometry, maxKicks });
      const model = new Map();
      for (const [step, [action, key]] of calls.entries()) {
        if (action === 0) expect(table.remove(key)).toBe(model.delete(key));
        else if (table.insert(key, step)) model.set(key, step);
        else refusals++;
        expect(table.has(key)).toBe(model.has(key));
      }
      expect(table.size).toBe(model.size);
      for (const [key, value] of model) {
        expect(table.find(key)).toBe(value);
        expect(table.pagesOf(key).length).toBeLessThanOrEqual(geometry.d);
        expect(table.pagesOf(key)).toContain(Math.floor(table.slotOf(key) / geometry.t));
      }
    },
  );
  fc.assert(property, { seed: 8, numRuns: 150 });
  expect(refusals).toBeGreaterThan(1000);
});

test("a paged table of real keys fills as far as the paper says", () => {
  const table = createTable({ t: 8, n: 20_000 });
  while (table.insert(`user-${table.size}`, null));
  // One trial of this size has a standard deviation of about 0.0012.
  expect(Math.abs(table.load - 0.9746)).toBeLessThan(0.005);
});
