import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../dist/index.js";
import { createTable, runTrial, sweep, UsageError } from "../../dist/index.js";
import { ROOT, sandbox } from "../helpers/cli.js";
import { instances } from "../helpers/instances.js";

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

test("check takes a URL and rows as objects, and a list's numbers are all buckets", async () => {
  const url = new URL("../fixtures/hashes/pandas.csv", import.meta.url);
  expect(await library.check(url, { n: 256, k: 4 })).toMatchObject([{ items: 200, verdict: "fits" }]);
  const objects = [1n, 2n, 3n].map((key) => ({ key, buckets: BigUint64Array.of(2n ** 63n + 1n, 1n) }));
  const witness = [];
  await library.check(objects, { n: 64, k: 1, reduce: "mod", onWitness: (found) => witness.push(...found) });
  expect(witness).toEqual([1, 2].map((line) => ({ line, key: `${line}`, bucket_1: 1, bucket_2: 1 })));
  const counting = Array.from({ length: 20 }, (_, item) => [item, (7 * item) % 64, (29 * item) % 64]);
  expect(await library.check(counting, { n: 64, k: 1 })).toMatchObject([{ d: 3 }]);
  for (const items of [new URL("https://example.org/a.csv"), null, 5, [1, 2]])
    await expect(library.check(items, { n: 64 })).rejects.toThrow(/is no file;|no file or list of rows/);
});

test("check reads each row as it comes, and a key as it is", async () => {
  const keys = ['"Well', "a,1", "b\nc", 'then"'];
  function* refilled(row, fill) {
    for (const [item, key] of keys.entries()) yield fill(row, item, key);
  }
  const lists = refilled([], (row, item, key) => Object.assign(row, [key, item % 2, 2]));
  const witness = [];
  await library.check(lists, { n: 64, k: 1, onWitness: (found) => witness.push(...found) });
  expect(witness.map(({ key }) => key)).toEqual(keys);
  const objects = refilled({ buckets: [0, 9] }, (row, item) =>
    Object.assign(row, { buckets: row.buckets.fill(item, 0, 1) }),
  );
  expect(await library.check(objects, { n: 64, k: 1 })).toMatchObject([{ items: 4, verdict: "fits" }]);
  await expect(library.check([[...Array(40).keys()]], { n: 64, k: 1 })).rejects.toThrow(/1 row of 40 numbers/);
});

test("null is no option, so a row's settings can be passed back", async () => {
  const [row] = await library.threshold({ n: 64, seed: 1 });
  const { variant, d, k, t, n, seed, strategy, max_kicks: maxKicks, stash, hashing, fingerprint } = row;
  const settings = { variant, d, k, t, n, seed, maxKicks, hashing, fingerprint };
  expect(await library.threshold({ ...settings, strategy, stash, jobs: null })).toEqual([row]);
  expect([runTrial({ ...settings, trial: null }).n, createTable(settings).size, createTable(null).size]).toEqual([
    64, 0, 0,
  ]);
  await expect(library.failure(null)).rejects.toThrow(/give items or load/);
  await expect(library.check([[0, 1]], null)).rejects.toThrow(/add n/);
  await expect(library.threshold(5)).rejects.toThrow(/the options are a number/);
  expect(await library.theory(null)).toEqual(await library.theory());
});

test.each([
  ["the default libraries", []],
  ["Node's types and no DOM", ["--lib", "es2023", "--types", "node"]],
])("what runs also compiles with %s, and cells that are never empty are typed so", (_, flags) => {
  const words = ["--ignoreConfig", "--noEmit", "--strict", "--module", "nodenext", ...flags];
  const options = { cwd: ROOT, encoding: "utf8" };
  const compiled = spawnSync("node_modules/.bin/tsc", [...words, "test/fixtures/library-types.ts"], options);
  expect(compiled).toMatchObject({ stdout: "", status: 0 });
});

test("a paged table refuses a key that is an object", () => {
  for (const key of [{}, [], null, undefined]) expect(() => createTable({ n: 64 }).insert(key, 1)).toThrow(UsageError);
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
