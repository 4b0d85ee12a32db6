// A user's own modules, from the command line.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runTrial, threshold } from "../../dist/index.js";
import { expectOneLineError, ROOT, rowsOf, sandbox, until } from "../helpers/cli.js";

const { run, ok, rows, start, path } = sandbox();
const EXAMPLES = join(ROOT, "experiments/schemes");

/** `uniform-walk`, and `backup-page` with d=2. */
const SCHEME = `
export const strategy = ({ slotsOf, look, random, mayKick }) => (item) => {
  const slots = slotsOf(item);
  return slots.find((slot) => look(slot) < 0) ?? (mayKick() ? slots[random(slots.length)] : -1);
};
export const buckets = ({ n, k, t }) => (random) => {
  const [page, first] = [t * random(n / t), new Set()];
  while (first.size < k) first.add(page + random(t));
  return [[...first], [random(n)]];
};
`;
writeFileSync(path("mine.js"), SCHEME);

function withModule(name, text) {
  writeFileSync(path(name), text);
  return `./${name}`;
}

test.each([
  "threshold --variant all --n 960 --stash 0,2 --max-kicks 20",
  "insert-cost --n 960 --load 0.6,0.8 --max-probes 90",
  "lookup-cost --variant ring --n 960 --load 0.7 --churn 0,2",
  "failure --variant backup-page --n 64 --items 50 --max-kicks 9 --churn 0,1",
])("a module that is a built-in strategy gives that strategy's rows: %s", (call) => {
  const all = rows(`${call} --trials 6 --strategy ./mine.js,uniform-walk`);
  const cellsOf = (name) => all.filter(({ strategy }) => name.test(strategy)).map(({ strategy: _, ...cells }) => cells);
  expect(cellsOf(/^mine\.js#[0-9a-f]{8}$/)).toEqual(cellsOf(/^uniform-walk$/));
  expect(cellsOf(/^mine/)).toHaveLength(all.length / 2);
});

test("every strategy meets the instance that `instance` prints, whatever the jobs, the folder or the comments", () => {
  const [exact, bfs] = rows("threshold --variant ./mine.js --n 96 --strategy exact,bfs --trials 1");
  expect([bfs.load_mean, exact.limit]).toEqual([exact.load_mean, ""]);
  const printed = ok("instance --variant ./mine.js --n 96 --columns slot_1,slot_2,slot_3");
  const [checked] = rowsOf(run("check - --n 96 --k 1 --variant disjoint", { input: printed }).stdout);
  expect(Number(checked.placeable) / 96).toBeCloseTo(Number(exact.load_mean), 7);
  mkdirSync(path("other"));
  const edited = rows(
    `threshold --variant ${withModule("other/mine.js", `// Edited.${SCHEME}`)} --n 96 --trials 1 --jobs 1`,
  )[0];
  expect([edited.load_mean, edited.variant === exact.variant]).toEqual([exact.load_mean, false]);
});

test("check stops a module where it stops the built-in strategy of which it is a copy", () => {
  const input = ok("instance --variant disjoint --k 2 --n 960 --items 800");
  const [own, builtIn] = ["./mine.js", "uniform-walk"].map(
    (strategy) =>
      rowsOf(run(`check - --n 960 --variant disjoint --k 2 --max-kicks 6 --strategy ${strategy}`, { input }).stdout)[0],
  );
  expect([own.placed, own.verdict, Number(own.placed) < 800]).toEqual([builtIn.placed, "gave-up", true]);
});

test("a module gets its parameters and its deletes, and logs to stderr", () => {
  const module = withModule(
    "logs.mjs",
    `export function strategy(table) {
    console.log(JSON.stringify(table.params), table.maxKicks);
    table.onDelete((slot) => console.log("emptied", table.look(slot)));
    return (item) => table.slotsOf(item).find((slot) => table.look(slot) < 0);
  }`,
  );
  const { stdout, stderr } = run(
    `failure --variant overlap --strategy ${module}:cap=1e3:how=Fast --n 64 --items 2 --churn 1 --trials 1`,
  );
  expect(stderr).toBe('{"cap":1000,"how":"Fast"} 500\nemptied -1\nemptied -1\n');
  expect(rowsOf(stdout)).toMatchObject([
    { strategy: expect.stringMatching(/^logs.mjs:cap=1e3:how=Fast#/), failures: "0" },
  ]);
});

test("a slot that is taken unseen costs a probe, and a module that gives up loses no item", () => {
  const blind = withModule("blind.js", "export const strategy = (t) => (item) => t.slotsOf(item)[t.random(4)];");
  const [own, builtIn] = rows(
    `insert-cost --variant choose-k --n 960 --load 0.5 --window all --trials 3 --strategy ${blind},blind-walk`,
  );
  expect([own.probes_mean, own.pages_mean]).toEqual([builtIn.probes_mean, builtIn.pages_mean]);
  const never = withModule("never.js", "export const strategy = () => () => -1;");
  expect(
    rows(`failure --strategy ${never} --n 64 --items 3 --stash 2,3 --trials 1`).map((row) => row.failures),
  ).toEqual(["1", "0"]);
});

test.each([
  ["--strategy", "export const strategy = (t) => {\n let 1 = 2 };", 2, /bad.js:2: SyntaxError/],
  ["--strategy", "export const buckets = () => {};", 2, /bad.js has no "export function strategy/],
  ["--strategy", "export const strategy = () => () => {\n\n throw new Error('no') };", 1, /bad.js:3: Error: no;/],
  ["--strategy", "export const strategy = () => 3;", 1, /bad.js: strategy\(table\) returned 3/],
  [
    "--strategy",
    "export const strategy = (t) => (item) => t.slotsOf(item)[0] + 64;",
    1,
    /bad.js: the rule named \d+ for item 0, whose slots/,
  ],
  ["--strategy", "export const strategy = (t) =>\n(item) => t.look(64);", 1, /bad.js:2: look was given 64/],
  [
    "--strategy",
    "export const strategy = (t) => (item) => t.slotsOf(item + 1)[0];",
    1,
    /bad.js:1: the slots of 1 were asked for/,
  ],
  ["--variant", "export const buckets = () =>\n() => [[Math.random()]];", 1, /bad.js:2: Math.random .* use random/],
  ["--variant", "export const buckets = ({ n }) => () => [[0], [n]];", 1, /bad.js: a bucket has the slot 64/],
  [
    "--variant",
    "export const buckets = () => () => [new Array(257).fill(0)];",
    1,
    /bad.js: an item has over 256 slots/,
  ],
])("a faulty %s gets one line: %s", (flag, text, status, message) => {
  expectOneLineError(run(`threshold --n 64 ${flag} ${withModule("bad.js", text)}`), status, message);
});

test.each([
  ["--strategy ./absent.js", /absent.js cannot be read: there is no such file/],
  ["--strategy ./mine.ts", /is no ES module/],
  ["--strategy ./mine.js:cap", /not name=value/],
  ["--strategy ./mine.js:cap=2,3", /repeat the path for each value/],
  ["--strategy mine.js#00000000", /has been edited/],
  ["--variant ./mine.js --hashing split", /draws its own pages/],
])("%s is refused", (flags, message) => {
  expectOneLineError(run(`threshold ${flags}`), 2, message);
});

test("a .js module runs in a folder whose package.json says commonjs", () => {
  mkdirSync(path("common"));
  writeFileSync(path("common/package.json"), '{"type":"commonjs"}');
  expect(rows(`threshold --n 64 --strategy ${withModule("common/rule.js", SCHEME)}`)).toHaveLength(1);
});

test("shards merge, and results are drawn, without the module; an edited module does not resume its journal", () => {
  const module = withModule("marks.js", `import { writeFileSync } from "node:fs"; writeFileSync("ran", "");${SCHEME}`);
  const call = `sweep --variant ${module} --strategy ${module} --n 96 --t 2,4,8,16 --trials 4`;
  const whole = ok(call);
  for (const shard of [1, 2]) ok(`${call} --shard ${shard}/2 --journal ${shard}.journal`);
  expect(readFileSync(path("1.journal"), "utf8")).toMatch(/^\{"format":"cuckoo-pages-journal","version":5\}/);
  rmSync(path("ran"));
  expect(ok("merge 1.journal 2.journal --out merged.csv --out -")).toBe(whole);
  ok("fit merged.csv");
  ok("plot merged.csv --out own.svg");
  expect(readFileSync(path("own.svg"), "utf8")).toMatch(/>marks\.js</);
  expect(existsSync(path("ran"))).toBe(false);
  const before = readFileSync(path("1.journal"), "utf8");
  withModule("marks.js", "throw 1;");
  expect(run(`${call} --shard 1/2 --journal 1.journal`).stderr).toMatch(/not used\nerror: .\/marks.js: it threw 1/);
  expect(readFileSync(path("1.journal"), "utf8").startsWith(before)).toBe(true);
});

test("Ctrl-C ends a module that never returns", async () => {
  const module = withModule(
    "loops.js",
    'import fs from "node:fs"; export function strategy() { fs.writeFileSync("looping", ""); for (;;); }',
  );
  const { child, ended } = start(`threshold --n 64 --strategy ${module}`);
  await until(() => existsSync(path("looping")));
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
});

test("an experiment file runs the module beside it only with --allow-code", () => {
  mkdirSync(path("study"));
  withModule("study/rule.js", SCHEME);
  const claim =
    'name="c"\ncheck="at-least"\ncolumn="load_mean"\nwhere={strategy="./rule.js:x=1"}\npaper=0.5\ntolerance=0\nreason="r"';
  writeFileSync(
    path("study/e.toml"),
    `title="t"\ncommand="threshold"\n[grid]\nn=96\nstrategy=["bfs","./rule.js:x=1"]\n[[claim]]\n${claim}`,
  );
  expectOneLineError(
    run("reproduce study/e.toml"),
    2,
    /names the module .\/rule.js:x=1, which is code; .* --allow-code/,
  );
  expect(rows("reproduce study/e.toml --allow-code")).toMatchObject([{ verdict: "pass" }]);
});

test("a module's size is counted, and its rate gets no estimate", () => {
  const [row] = rows("size --variant ./mine.js --k 3 --items 40 --failure 5% --costs");
  expect(row).toMatchObject({ method: "trials", buckets: "" });
  expect(Number(row.slots_per_item)).toBeLessThan(1.5);
  expectOneLineError(
    run("failure --variant choose-k --strategy ./mine.js --items 9 --method rare"),
    2,
    /use --method trials/,
  );
});

test("the library runs modules on workers and on its own thread, and leaves Math.random as it was", async () => {
  const options = { variant: path("mine.js"), strategy: path("mine.js"), n: 96 };
  const [row] = await threshold({ ...options, trials: 1 });
  expect(runTrial(options).load).toBeCloseTo(row.load_mean, 7);
  expect(Math.random()).toBeLessThan(1);
});

test("each example is under 30 lines, and fills a table well", () => {
  const examples = readdirSync(EXAMPLES).filter((name) => name.endsWith(".js"));
  const isVariant = (name) => readFileSync(join(EXAMPLES, name), "utf8").includes("function buckets");
  expect(
    examples.filter((name) => readFileSync(join(EXAMPLES, name), "utf8").trimEnd().split("\n").length >= 30),
  ).toEqual([]);
  const listed = (wanted) => examples.filter((name) => isVariant(name) === wanted).map((name) => join(EXAMPLES, name));
  const all = rows([
    "threshold",
    "--n",
    "960",
    "--trials",
    "2",
    "--variant",
    `choose-k,${listed(true)}`,
    "--strategy",
    `${listed(false)}`,
  ]);
  expect(all.filter(({ load_mean }) => load_mean > 0.75)).toHaveLength(2 * 4);
});
