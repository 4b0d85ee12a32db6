import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../dist/index.js";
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

test.each([
  ["threshold", { n: 64, hashing: ["distinct", "split"] }, "threshold --n 64 --hashing distinct,split"],
  ["insertCost", { n: 64, load: 0.5, window: "all" }, "insert-cost --n 64 --load 0.5 --window all"],
  ["lookupCost", { n: 64, load: [0.5, 1] }, "lookup-cost --n 64 --load 0.5,1"],
  ["failure", { n: 1024, items: [9, 300] }, "failure --n 1024 --items 9 --items 300"],
  ["size", { variant: "disjoint", items: 99, proved: true }, "size --variant disjoint --items 99 --proved"],
  ["theory", { t: [4, "n"] }, "theory --t 4,n"],
])("%s gives what its command prints", async (name, options, call) => {
  expect(await Reflect.get(library, name)(options)).toEqual(JSON.parse(cli.ok(`${call} --format json`)));
});

test("fit takes rows, and check takes buckets and gives the witness", async () => {
  const limits = await library.theory({ variant: "choose-k", t: [2, 4, 8, 16] });
  expect(await library.fit(limits)).toEqual(
    JSON.parse(cli.ok("fit - --format json", { input: JSON.stringify(limits) })),
  );
  const witness = [];
  const rows = await library.check(
    [
      [0, 1],
      [5, 6],
      [1, 0],
      [0n, 1n],
    ],
    { n: 999, k: 1, onWitness: (found) => witness.push(...found) },
  );
  expect(rows).toMatchObject([{ items: 4, placeable: 3, stash_needed: 1, verdict: "bad-hash" }]);
  expect(witness.map(({ line }) => line)).toEqual([1, 3, 4]);
});

test("errors and notes name options, not flags", async () => {
  expect(() => runTrial({ strategy: "exact", maxKicks: 5 })).toThrow(/^strategy exact .* contradicts maxKicks;/);
  await expect(library.size({})).rejects.toThrow(/^give just one of items, /);
  const notes = [];
  await sweep({ n: 64, t: 8, onNote: (note) => notes.push(note) });
  expect(notes).toEqual([expect.stringContaining("as in t 2..16")]);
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
      expect(new Map(table)).toEqual(model);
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
