import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMANDS } from "../../src/cli/catalogue.js";
import { rowsOf, sandbox } from "../helpers/cli.js";
import { rejectedByMatching } from "../helpers/instances.js";

const cli = sandbox();
const HEAD = "variant,d,k,t,n,seed,strategy,max_kicks,max_probes";
const LATER = ",hashing,fingerprint";
const LOADS = `${HEAD},stash,trials,load_mean,load_sd,load_ci_low,load_ci_high,load_min,load_max,limit,limit_error,lower_bound,lower_bound_tight`;

test.each([
  ["threshold --n 64", LOADS + LATER],
  ["sweep --n 64 --t 8", `${LOADS},fit,paper${LATER}`],
  ["threshold --n 64 --per-trial", `${HEAD},stash,trial,items,load${LATER}`],
  [
    "insert-cost --n 64",
    `${HEAD},stash,window,load,trials,trials_reached,probes_mean,probes_sd,probes_p50,probes_p99,probes_max,probes_ci_low,probes_ci_high,pages_mean,kicks_mean,load_reached${LATER},churn,kicks_p99,kicks_max,pages_p99,pages_max`,
  ],
  [
    "failure --n 64 --load 0.9",
    `${HEAD},items,stash,trials,failures,failure_rate,failure_ci_low,failure_ci_high${LATER},load,method,bits,failure_bound,note,churn`,
  ],
  [
    "lookup-cost --n 64",
    `${HEAD},stash${LATER},load,trials,trials_reached,first_bucket_share,pages_mean,pages_ci_low,pages_ci_high,probes_mean,load_reached,churn`,
  ],
  ["theory --t n", "variant,d,k,t,lower_bound,lower_bound_tight,limit,limit_error"],
  ["instance --n 8", "item,slot_1,slot_2,slot_3,slot_4"],
])("%s has the columns of the contract", (call, header) => {
  expect(cli.ok(call).split("\n")[0]).toBe(header);
});

test("a seed gives the same trials in every release", () => {
  const items = (call) => cli.rows(`${call} --trials 2 --per-trial --n 12000`).map((row) => Number(row.items));
  expect(items("sweep --t 16")).toEqual([11735, 11749, 11376, 11393, 10833, 10725]);
  expect(items("sweep --t 16 --seed 11")).toEqual([11695, 11690, 11325, 11406, 10772, 10807]);
  expect(items("sweep --t n --d 3 --k 1,3 --seed żółw")).toEqual([
    10997, 11000, 11999, 11999, 11014, 11054, 11996, 11998, 10964, 10996, 11975, 11974,
  ]);
  expect(items("threshold --strategy bfs,random-walk --max-kicks 3")).toEqual([10519, 10576, 5115, 5083]);
});

test.each([
  "sweep --t 2..6 --trials 50",
  "insert-cost --load 0.5,0.9 --trials 30",
  "failure --load 97% --stash 0,1 --trials 900 --per-trial",
])("%s prints the same bytes for any --jobs", (call) =>
  expect(cli.ok(`${call} --n 600 --jobs 5`)).toBe(cli.ok(`${call} --n 600 --jobs 1`)),
);

test("a trial does not depend on the rest of the grid", () => {
  const alone = cli.rows("threshold --variant overlap --t 6 --n 600 --trials 3 --per-trial");
  const grid = cli.rows("sweep --t 4 --t 6 --k 2,3 --n 900 --n 600 --stash 0,2 --trials 4 --per-trial");
  expect(grid).toEqual(expect.arrayContaining(alone));
});

test("the summary is that of the trials, and the trial is that of its instance", () => {
  const table = "--variant overlap --k 3 --t 5 --n 300 --seed s";
  const items = cli.rows(`threshold ${table} --per-trial`).map((row) => Number(row.items));
  const instance = cli.rows(`instance ${table} --trial 7`).map((row) => Object.values(row).slice(1));
  expect(instance.length).toBe(301);
  expect(rejectedByMatching(instance, 1)).toEqual([items[7]]);

  const [summary] = JSON.parse(cli.ok(`threshold ${table} --format json`));
  const mean = items.reduce((a, b) => a + b) / 20;
  const sd = Math.sqrt(items.reduce((sum, each) => sum + (each - mean) ** 2, 0) / 19);
  expect(summary.load_mean).toBeCloseTo(mean / 300, 7);
  expect(summary.load_ci_high).toBeCloseTo((mean + (2.093024 * sd) / Math.sqrt(20)) / 300, 7);
  expect(summary.load_min).toBeCloseTo(Math.min(...items) / 300, 7);
});

test("failure counts the trials whose table and stash end short of the items", () => {
  const table = "--variant disjoint --k 1 --t 1 --n 128 --stash 0..2 --trials 2000";
  const fills = cli.rows(`threshold ${table} --per-trial`);
  const rows = cli.rows(`failure ${table} --items 60,70`);
  expect(rows.length).toBe(6);
  for (const { items, stash, failures } of rows) {
    const short = fills.filter((row) => row.stash === stash && Number(row.items) + Number(stash) < Number(items));
    expect(Number(failures)).toBe(short.length);
  }
});

test("cells that do not apply are empty", () => {
  expect(cli.rows("sweep --n 64 --t 16 --trials 1 --max-kicks 2")[0]).toMatchObject({
    load_sd: "",
    limit: "",
    lower_bound: "",
    paper: "",
  });
  expect(cli.rows("theory --variant choose-k --t 3,n")).toMatchObject([{ lower_bound: "" }, { t: "n" }]);
});

test("sweep quotes the paper, and hints at a curve", () => {
  const { stdout, stderr } = cli.run("sweep --t 16,n --n 1024");
  expect(rowsOf(stdout).map(({ paper }) => paper)).toEqual(["0.9763", "0.9768", "0.9494", "0.965", "0.897", "0.897"]);
  expect(stderr).toContain("--t 2..16");
  expect(cli.run("sweep --t 16 --n 1000 --quiet").stderr).toBe("");
});

test("a load that some trials do not reach gives no costs, and a note", () => {
  const { stdout, stderr } = cli.run("insert-cost --variant overlap --n 2048 --load 0.8,0.938,1");
  const [easy, marginal, impossible] = rowsOf(stdout);
  expect(easy).toMatchObject({ trials_reached: "20", load_reached: "" });
  expect(Number(marginal.trials_reached)).toSatisfy((count) => count > 0 && count < 20);
  expect([marginal.probes_mean, impossible.probes_mean, impossible.trials_reached]).toEqual(["", "", "0"]);
  expect(stderr).toContain(`all reached ${Number(impossible.load_reached).toFixed(5)}`);
});

test("--out picks the format by extension, unless --format says", () => {
  const saved = (name, more = "") => {
    writeFileSync(cli.path(name), "old");
    expect(cli.ok(`theory --t 2 --out ${name}${more}`)).toBe("");
    return readFileSync(cli.path(name), "utf8");
  };
  expect(JSON.parse(saved("a.json"))).toHaveLength(3);
  expect(saved("a.md")).toMatch(/^\| variant \|/);
  expect(saved("a.json", " --format csv")).toMatch(/^variant,d/);
});

test("head ends the output quietly", () => {
  expect(cli.shell('node "$BIN" instance | head -1')).toMatchObject({
    status: 0,
    stderr: "",
    stdout: "item,slot_1,slot_2,slot_3,slot_4\n",
  });
});

test.each(COMMANDS.map(({ name }) => name))("%s has help with examples", (name) => {
  expect(cli.ok(`${name} --help`)).toContain(`Examples:\n  cuckoo-pages ${name} `);
});

test("the quick --help and --version are those of the full parser", () => {
  expect(cli.ok("--help")).toBe(cli.ok("-h"));
  expect(cli.ok("--version")).toBe(cli.ok("-V"));
  expect(cli.run([])).toMatchObject({ status: 2, stderr: cli.ok("--help") });
});

test("a seed may look like a flag", () => {
  expect(cli.rows("threshold --n 64 --seed -V1")).toMatchObject([{ seed: "'-V1" }]);
  expect(cli.ok("threshold -V")).toBe(cli.ok("--version"));
});

test("a load's interval stays within 0 and 1", () => {
  const loads = cli.rows("threshold --n 8..64:8 --k 1,2 --trials 2");
  expect(Math.min(...loads.map((row) => row.load_ci_low))).toBe(0);
  expect(Math.max(...loads.map((row) => row.load_ci_high))).toBe(1);
});

test("theory and the paper are quoted only where they hold", () => {
  const cells = (flags) => cli.rows(`sweep --variant disjoint --t 16 --n 1000 --trials 2 ${flags}`);
  const none = { lower_bound: "", paper: "" };
  expect(cells("--hashing independent,distinct,split")).toMatchObject([
    { hashing: "independent", n: "992", paper: "0.897" },
    { hashing: "distinct", n: "992", limit: expect.stringMatching(/^0.897/), ...none },
    { hashing: "split", n: "992", limit: expect.stringMatching(/^0.897/), ...none },
  ]);
  expect(cells("--fingerprint 8")).toMatchObject([{ fingerprint: "8", limit: "", ...none }]);
});

test("the default page never shrinks a disjoint table by over 1%, and one that is given may", () => {
  const sizeOf = (flags) =>
    cli.rows(`threshold --variant disjoint --k 1 --trials 1 ${flags}`).map(({ t, n }) => `${t} ${n}`);
  expect(sizeOf("--n 15 --n 16 --n 807 --n 607")).toEqual(["1 15", "8 16", "8 800", "1 607"]);
  expect(sizeOf("--n 15 --t 8")).toEqual(["8 8"]);
});

test("disjoint buckets get a page of their own size where the usual one is impossible", () => {
  const rows = cli.rows("threshold --variant disjoint --k 2,3,16 --n 100 --d 3 --hashing split --trials 1");
  expect(rows.map(({ k, t, n }) => `${k} ${t} ${n}`)).toEqual(["2 8 96", "3 3 99", "16 16 96"]);
});

test("--window all counts every insert up to the load", () => {
  const costs = (flags) =>
    cli.rows(`insert-cost --n 800 --trials 3 ${flags}`).map((row) => ({ ...row, window: 0, load: 0 }));
  expect(costs("--load 0.8 --window all")).toEqual(costs("--load 0.4 --window 0.4"));
});

test("short flags, chosen columns and several outputs", () => {
  expect(cli.ok("threshold -d 3 -k 1 -t 4 -n 64 -j 1 -q --columns n,d,k,t -o a.tsv -o a.json -o -")).toBe(
    "n,d,k,t\n64,3,1,4\n",
  );
  expect(readFileSync(cli.path("a.tsv"), "utf8")).toBe("n\td\tk\tt\n64\t3\t1\t4\n");
  expect(JSON.parse(readFileSync(cli.path("a.json"), "utf8"))).toEqual([{ n: 64, d: 3, k: 1, t: 4 }]);
});
