// failure --method, and size.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectOneLineError, rowsOf, sandbox, until } from "../helpers/cli.js";
import { exactFailure } from "../helpers/exact-failure.js";

const cli = sandbox();
const PSI = "--variant disjoint --d 3 --k 1 --t 1 --hashing distinct";

test("repeats are trials like any other: the same bytes for any jobs, from shards, and from a journal", () => {
  const call = `failure ${PSI} --n 30 --items 6,27 --method rare,bound --trials 3`;
  const whole = cli.ok(`${call} --jobs 1`);
  for (const shard of [1, 2]) cli.ok(`${call} --shard ${shard}/2 --journal ${shard}.journal --jobs 2`);
  expect(cli.ok("merge 2.journal 1.journal")).toBe(whole);
  expect(rowsOf(whole).slice(0, 2)).toMatchObject([
    { method: "rare", load: "0.2", trials: "3", failures: "", failure_bound: expect.stringMatching(/^0.0/) },
    { method: "bound", trials: "", failure_rate: "", bits: expect.stringMatching(/^31\./) },
  ]);
});

test("so are the repeats of inserts that give up", () => {
  const call =
    "failure --variant all --n 4096 --load 0.7 --strategy bfs,uniform-walk --max-kicks 3 --stash 0,1 --method rare --trials 3";
  const whole = cli.ok(`${call} --jobs 1`);
  for (const shard of [1, 2]) cli.ok(`${call} --shard ${shard}/2 --journal h${shard}.journal --jobs 2`);
  expect([cli.ok("merge h2.journal h1.journal"), rowsOf(whole).length]).toEqual([whole, 12]);
});

test("a size with too few trials to count it meets its target by counting, and a slightly fuller table does not", () => {
  const table = "--like cuckoofilter --max-kicks 100 --items 20000";
  const [row] = cli.rows(`size ${table} --no-power-of-two --failure 1% --trials 20`);
  const sizes = [row.n, 4 * Math.floor(0.247 * row.n)].map((n) => `--n ${n}`).join(" ");
  const counted = cli.rows(`failure ${table} ${sizes} --trials 4000`);
  expect([row.method === "trials", ...counted.map(({ failure_rate }) => failure_rate <= 0.01)]).toEqual([
    false,
    true,
    false,
  ]);
});

test.each([
  ["--items 1000 --strategy random-walk --failure 1e-5", 1080, 1380],
  ["--variant disjoint --k 4 --strategy bfs --max-kicks 2 --items 1000 --failure 1e-5", 1280, 1650],
  ["--like libcuckoo --items 1500", 2048, 2048],
  ["--like libcuckoo --items 100k", 131_072, 131_072],
  ["--variant disjoint --k 4 --strategy random-walk --items 500", 540, 620],
  ["--like cryptotools --items 256 --failure 2^-40", 352, 460],
])("size %s is neither refused nor wasteful", (flags, least, most) => {
  expect(Number(cli.rows(`size ${flags}`)[0].n)).toSatisfy((n) => n >= least && n <= most);
});

test("more items, or a stricter target, never give a smaller table", () => {
  const rows = cli.rows("size --like kuku --items 256,1000,1200,20000 --failure 1e-6,2^-40");
  const [loose, strict] = [0, 1].map((first) =>
    rows.filter((_, index) => index % 2 === first).map(({ n }) => Number(n)),
  );
  for (const sizes of [loose, strict]) expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
  expect(strict.filter((n, index) => !(n >= loose[index]))).toEqual([]);
});

test("a row with no answer stops no other, and says what to try", () => {
  const { stdout, stderr, status } = cli.run(
    "size --variant disjoint --k 1 --strategy random-walk --max-kicks 0 --items 1e9,3 --failure 2^-40",
  );
  expect([status, ...rowsOf(stdout).map(({ n }) => n !== "")]).toEqual([0, false, true]);
  expect(stderr).toMatch(/could be shown to meet 2\^-40; try a --stash.*--strategy exact --proved/);
});

test("an upper end never falls as items are added, in one call or in several", () => {
  const call = "failure --variant disjoint --k 4 --n 8192 --strategy random-walk --method rare --trials 10 --items";
  const apart = [3000, 5000, 6000].map((items) => Number(cli.rows(`${call} ${items}`)[0].failure_ci_high));
  expect([apart, apart[2] < 1e-11]).toEqual([apart.toSorted((a, b) => a - b), true]);
});

test("the upper end of a small table's life is above its count for every seed", () => {
  const table = "--variant disjoint --k 4 --t 4 --n 1000 --items 910 --strategy random-walk --max-kicks 100 --churn 30";
  const rows = Array.from(
    { length: 30 },
    (_, seed) => cli.rows(`failure ${table} --method rare --seed ${seed + 1}`)[0],
  );
  expect(rows.filter((row) => row.failure_rate !== "" || !(row.failure_ci_high > 150 / 6633))).toEqual([]);
});

test("a tail's trials merge from shards, and raise a journal to version 4", () => {
  const call =
    "failure --variant all --n 96 --items 40,80 --strategy round-robin --churn 0,2 --method tail --trials 600";
  for (const shard of [1, 2]) cli.ok(`${call} --shard ${shard}/2 --journal t${shard}.journal`);
  expect(cli.ok("merge t1.journal t2.journal")).toBe(cli.ok(`${call} --jobs 1`));
  expect(readFileSync(cli.path("t1.journal"), "utf8")).toMatch(/^.*"version":4/);
});

test("--costs gives what insert-cost and lookup-cost do at that load", () => {
  const table = "--variant disjoint --k 4 --strategy random-walk";
  const [row] = cli.rows(`size ${table} --items 1e8 --costs --entry-bytes 16`);
  const [[inserts], [lookups]] = ["insert-cost", "lookup-cost"].map((command) =>
    cli.rows(`${command} ${table} --n 2^17 --load ${(row.load - 0.0025).toFixed(4)} --trials 8`),
  );
  const ratios = [
    row.insert_probes / inserts.probes_mean,
    row.insert_kicks / inserts.kicks_mean,
    row.lookup_pages / lookups.pages_mean,
  ];
  expect([row.bytes / row.n, ...ratios]).toEqual([
    16,
    expect.closeTo(1, 0.7),
    expect.closeTo(1, 0.7),
    expect.closeTo(1, 1.7),
  ]);
});

test("a row says when it is calculated, has no proof, or is below the floor", () => {
  const { stdout, stderr } = cli.run("failure --variant overlap --n 1e5 --load 0.9371 --method rare --trials 2");
  expect(rowsOf(stdout)).toMatchObject([{ method: "formula", load: "0.9371", failure_bound: "" }]);
  expect(stderr).toMatch(/failure_bound is empty, since the proof is for --variant disjoint.*\n.*not proved/);
  const [tiny] = cli.rows(`failure ${PSI} --n 4000 --items 4 --method rare --trials 2`);
  expect([tiny.failure_rate, Number(tiny.failure_ci_high)]).toEqual(["", expect.closeTo(2 ** -64, 25)]);
  expect(cli.rows("failure --variant disjoint --k 1 --load 0.4 --method rare")).toMatchObject([{ method: "bound" }]);
});

test("16 items need 97 slots for 40 bits, where 96 just miss", () => {
  const exactBits = (n) => -Math.log2(exactFailure({ d: 3, k: 1, n, items: 16, stash: 0, hashing: "distinct" }));
  expect([exactBits(96) < 40, exactBits(97) > 40]).toEqual([true, true]);
  const [row] = cli.rows(`size ${PSI} --items 16 --failure 2^-40`);
  expect(row).toMatchObject({ n: "97", method: "rare" });
  expect(Number(row.failure_ci_high)).toBeLessThanOrEqual(2 ** -40);
});

test("--proved finds the edge of the bound, in slots and in items", () => {
  const [{ n, slots_per_item }] = cli.rows(`size ${PSI} --items 2^20 --failure 2^-40 --proved`);
  expect(Number(slots_per_item)).toBeLessThan(1.21);
  const [{ items }] = cli.rows(`size ${PSI} --n ${n} --failure 2^-40 --proved`);
  const bounds = cli.rows(`failure ${PSI} --n ${n} --items ${items},${Number(items) + 1} --method bound`);
  expect([items >= 2 ** 20, ...bounds.map((row) => row.failure_bound <= 2 ** -40)]).toEqual([true, true, false]);
});

test("with a kick limit it counts, reports what failure would, and resumes from its journal", () => {
  const table = "--variant disjoint --k 1 --t 1 --strategy random-walk --max-kicks 8";
  const call = `size ${table} --items 300 --failure 10% --journal size.journal`;
  const printed = cli.ok(call);
  const [row] = rowsOf(printed);
  const seed = /--seed (\S+)/.exec(row.note)?.[1] ?? row.seed;
  const rates = cli.rows(
    `failure ${table} --items 300 --n ${row.n} --n ${Math.round(0.9 * row.n)} --trials ${row.trials} --seed ${seed}`,
  );
  expect([row.method, row.failure_ci_high]).toEqual(["trials", rates[0].failure_ci_high]);
  expect(rates.map(({ failure_ci_high }) => failure_ci_high <= 0.1)).toEqual([true, false]);
  const journal = readFileSync(cli.path("size.journal"), "utf8");
  expect([cli.ok(call), readFileSync(cli.path("size.journal"), "utf8")]).toEqual([printed, journal]);
  expectOneLineError(cli.run("merge size.journal"), 2, /no shards to merge/);
});

test.each([
  ["--d 4 --k 4 --items 1000", 1008],
  ["--variant disjoint --d 3 --k 8 --items 128 --seed 3", 144],
])("a table with a limit near 1 is not filled to its last slot: %s", (flags, n) => {
  expect(cli.rows(`size ${flags} --failure 2^-40`)).toMatchObject([{ n: `${n}` }]);
});

test("ten billion items get a size, which failure confirms, and a larger proved one", () => {
  const table = "--variant disjoint --k 4 --items 1e10";
  const [[calculated], [proved]] = [cli.rows(`size ${table}`), cli.rows(`size ${table} --proved`)];
  expect([Number(calculated.load), Number(proved.load)]).toEqual([expect.closeTo(0.98036, 4), expect.closeTo(0.96, 2)]);
  const rates = cli.rows(`failure ${table} --n ${calculated.n} --n ${calculated.n - 1000} --method formula`);
  expect([rates[0].failure_ci_high, rates[1].failure_ci_high > 1e-6]).toEqual([calculated.failure_ci_high, true]);
  expect(Number(proved.failure_bound)).toBeLessThanOrEqual(1e-6);
});

test("Ctrl-C prints the best safe size so far, and leaves --out alone", async () => {
  const { child, ended } = cli.start("size --items 500 --journal cut.journal --out cut.csv");
  await until(
    () => existsSync(cli.path("cut.journal")) && /"pilot"/.test(readFileSync(cli.path("cut.journal"), "utf8")),
  );
  child.kill("SIGINT");
  const { status, stdout } = await ended;
  expect([status, existsSync(cli.path("cut.csv"))]).toEqual([130, false]);
  expect(rowsOf(stdout)).toMatchObject([{ method: "formula", note: expect.stringMatching(/interrupted/) }]);
});

test("a target out of reach gets a row that says what would help", () => {
  const rows = cli.rows("size --variant disjoint --k 1 --t 1 --items 1e11 --failure 2^-60 --stash 0,4");
  expect(rows[0]).toMatchObject({ n: "", note: expect.stringMatching(/no table .*--stash.*distinct.*--d/) });
  expect(Number(rows[1].failure_bound)).toSatisfy((bound) => bound > 0 && bound <= 2 ** -60);
});

test("--power-of-two gives the first such size that is safe, and its buckets", () => {
  const sized = (flags) => cli.rows(`size --variant disjoint --k 3 --proved ${flags}`);
  const [{ items }] = sized("--n 3072");
  const rows = sized(`--items ${items},${Number(items) + 1} --power-of-two`);
  expect(rows).toMatchObject([{ buckets: "1024" }, { buckets: "2048", n: "6144" }]);
  expect(cli.rows("size --variant overlap,choose-k --t 6 --items 5000 --power-of-two")).toMatchObject([
    { n: "6144", buckets: "5120" },
    { n: "6144", buckets: "6144" },
  ]);
  expectOneLineError(cli.run("size --variant disjoint --n 96 --power-of-two"), 2, /--n 96 .* no power of two/);
  expectOneLineError(cli.run("size --variant disjoint --t 6 --items 9 --power-of-two"), 2, /--t 6/);
});

test("size and failure say which table they take when none is named", () => {
  for (const call of ["size --items 1e4", "failure --n 64 --items 9"]) {
    const { stdout, stderr } = cli.run(call);
    expect([rowsOf(stdout)[0].variant, stderr]).toEqual([
      "choose-k",
      expect.stringMatching(/ordinary.*--variant disjoint/),
    ]);
    expect(cli.run(`${call} --variant choose-k`).stderr).not.toMatch(/ordinary/);
  }
});
