import { appendFileSync, copyFileSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { decode, encodeTrials, forEachTrial } from "../../src/simulation/run/journal/format.js";
import { expectOneLineError, ROOT, rowsOf, sandbox, until } from "../helpers/cli.js";

const cli = sandbox();
const sizeOf = (name) => (existsSync(cli.path(name)) ? statSync(cli.path(name)).size : 0);
const recordsIn = (name) =>
  readFileSync(cli.path(name), "utf8")
    .split("\n")
    .map(decode)
    .filter((record) => record?.series);

function trialsIn(name) {
  let count = 0;
  for (const record of recordsIn(name)) forEachTrial(record, () => count++);
  return count;
}

test("twenty kills at random moments lose nothing and repeat nothing", async () => {
  const call = "threshold --variant overlap --t 2..101 --n 6000 --trials 60";
  const random = seedrandom("kills");
  const progress = new Set();
  for (let kill = 0; kill < 20; kill++) {
    const before = sizeOf("killed.journal");
    const { child, ended } = cli.start(`${call} --journal killed.journal --jobs 1`);
    // Some during the start, and most after the journal has begun to grow.
    if (random() < 0.75) await until(() => sizeOf("killed.journal") > before || child.exitCode !== null);
    await new Promise((resolve) => setTimeout(resolve, 60 * random()));
    child.kill("SIGKILL");
    await ended;
    progress.add(sizeOf("killed.journal"));
  }
  expect(progress.size).toBeGreaterThan(10);
  expect(cli.ok(`${call} --journal killed.journal`)).toBe(cli.ok(call));
  expect(trialsIn("killed.journal")).toBe(100 * 60);
  expect(readdirSync(cli.folder).filter((name) => name.includes(".lock."))).toEqual([]);
});

test("more trials and a wider grid add only what is missing, and other seeds and limits stay apart", () => {
  const calls = [
    "--t 4 --trials 5",
    "--t 4 --trials 8",
    "--t 2,4 --trials 8",
    "--t 4 --trials 3",
    "--t 4 --trials 8 --seed 2",
    "--t 4 --trials 8 --max-kicks 1",
  ];
  const counts = calls.map((flags) => {
    expect(cli.ok(`threshold --n 400 ${flags} --journal grown.journal`)).toBe(cli.ok(`threshold --n 400 ${flags}`));
    return trialsIn("grown.journal");
  });
  expect(counts).toEqual([5, 8, 16, 16, 24, 32]);
});

test.each([
  ["notes", "my notes, with no newline", /notes:1: this is not a cuckoo-pages journal/],
  ["newer", '{"format":"cuckoo-pages-journal","version":6}\n{"to', /newer:1: .*version 6.*upgrade/],
  ["damaged", '{"format":"cuckoo-pages-journal","version":1}\n{"x":1}\n{"to', /damaged:2: this record is damaged/],
])("the file %s is refused and left untouched", (name, contents, message) => {
  writeFileSync(cli.path(name), contents);
  expectOneLineError(cli.run(`threshold --n 64 --journal ${name}`), 2, message);
  expect(readFileSync(cli.path(name), "utf8")).toBe(contents);
});

test("a journal that cannot grow is a clear error, and stays usable", () => {
  const call = "threshold --n 2000 --variant overlap --t 2..30";
  expectOneLineError(
    cli.shell(`ulimit -f 8; node "$BIN" ${call} --quiet --journal full.journal`),
    1,
    /cannot write to full.journal.*same command/,
  );
  expect(trialsIn("full.journal")).toBeGreaterThan(0);
  expect(cli.ok(`${call} --journal full.journal`)).toBe(cli.ok(call));
});

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s prints what is finished and how to resume, and a second writer is turned away", async (signal, status) => {
  const call = `threshold --n 64 --n 2^24 --strategy bfs --trials 2 --jobs 1 --out kept.csv --journal ${signal}.journal`;
  writeFileSync(cli.path("kept.csv"), "old");
  const { child, ended } = cli.start(call);
  await until(() => sizeOf(`${signal}.journal`) > 0 && trialsIn(`${signal}.journal`) === 2);
  const second = cli.run(call);
  child.kill(signal);
  const result = await ended;
  expectOneLineError(second, 1, new RegExp(`in use by process ${child.pid}`));
  expect(result.status).toBe(status);
  expect(result.stderr).toContain("To resume, run: cuckoo-pages threshold --n 64 --n '2^24'");
  expect(rowsOf(result.stdout)).toMatchObject([{ n: "64", trials: "2" }]);
  expect(readFileSync(cli.path("kept.csv"), "utf8")).toBe("old");
});

let splits = 0;
function runShards(call, count) {
  splits++;
  return Array.from({ length: count }, (_, index) => {
    const name = `split${splits}-${index + 1}.journal`;
    cli.ok(`${call} --shard ${index + 1}/${count} --journal ${name} --jobs 1`);
    return name;
  });
}

test.each([
  ["sweep --t 2..5 --n 600 --trials 7", 3],
  ["threshold --n 600 --trials 2 --per-trial --format json", 4],
  ["insert-cost --n 600 --load 0.5,0.9,1 --trials 5", 2],
  ["lookup-cost --n 600 --load 0.5,1 --trials 5 --hashing independent,split --strategy next-bucket", 2],
  ["failure --n 64 --load 0.9 --stash 0,1 --trials 50001", 2],
])("%s in %i shards merges to the same bytes, in any order and with repeats", (call, count) => {
  const journals = runShards(call, count);
  const whole = cli.ok(call);
  expect(cli.ok(["merge", ...journals])).toBe(whole);
  expect(cli.ok(["merge", ...journals.toReversed(), journals[0]])).toBe(whole);
});

test("merge names what is missing, and refuses two results for one trial", () => {
  const [first, second, third] = runShards("threshold --n 64 --trials 7", 3);
  expectOneLineError(cli.run(["merge", first, third]), 1, /shard 2\/3: .*\(trials 1, 4\).*--partial/);
  expect(cli.rows(["merge", first, third, "--partial"])).toMatchObject([{ trials: "5" }]);
  const [{ series, values }] = recordsIn(first);
  appendFileSync(cli.path(second), encodeTrials(series, 0, 1, [values[0] - 1]));
  expectOneLineError(cli.run(["merge", first, second, third]), 1, /journal:\d+: trial 0 of .* different result/);
});

test("different runs of one command merge into one table, but not runs of two", () => {
  cli.ok("threshold --n 64 --t 16 --journal b.journal");
  cli.ok("threshold --n 64 --t 4 --journal a.journal");
  cli.ok("failure --n 64 --items 60 --journal c.journal");
  expect(cli.ok("merge b.journal a.journal")).toBe(cli.ok("threshold --n 64 --t 4,16"));
  expectOneLineError(cli.run("merge a.journal c.journal"), 2, /merge them separately/);
});

test.each(["sweep", "insert-cost", "failure", "reproduce"])(
  "a %s journal of format version 1 still opens whole",
  (command) => {
    const fixture = join(ROOT, "test/fixtures/version-1", command);
    copyFileSync(`${fixture}.journal`, cli.path("old.journal"));
    expect(cli.rows("merge old.journal")).toMatchObject(rowsOf(readFileSync(`${fixture}.csv`)));
  },
);

test("a journal of version 1 resumes with nothing run again, and rises to 2 only with what needs it", () => {
  const old = readFileSync(join(ROOT, "test/fixtures/version-1/failure.journal"), "utf8");
  const { goals } = decode(old.split("\n")[1]).call;
  const list = (name) => `--${name} ${[...new Set(goals.map((goal) => goal[name]))]}`;
  const call = `failure ${["variant", "k", "t", "n", "items", "stash", "trials"].map(list).join(" ")} --journal v1.journal`;
  writeFileSync(cli.path("v1.journal"), old);
  const before = cli.ok(call);
  expect(readFileSync(cli.path("v1.journal"), "utf8")).toBe(old);
  expect(cli.ok(`${call} --hashing independent,distinct`).startsWith(before)).toBe(true);
  expect(readFileSync(cli.path("v1.journal"), "utf8").startsWith(old.replace('"version":1', '"version":2'))).toBe(true);
});
