import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { filter } from "../../dist/index.js";
import { fingerprintWitnesses } from "../../dist/math/theory/fingerprint-witnesses.js";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";
import { countedTruth, failingItems } from "../helpers/drawn-shapes.js";

const cli = sandbox();
const fixture = (name) => rowsOf(readFileSync(`${ROOT}test/fixtures/${name}`));
// The outside figures are claims, which field.test.ts runs.
const EXPECTED = [...fixture("filter-values.csv"), ...fixture("churn-values.csv")].filter(
  ({ source }) => source === "a prototype",
);

test.each(EXPECTED)("$command $flags gives $value", ({ command, flags, column, value, tolerance }) => {
  expect(Math.abs(cli.rows(`${command} ${flags}`)[0][column] - value)).toBeLessThanOrEqual(Number(tolerance));
});

test.each([
  { variant: "disjoint", k: 2, t: 2, n: 128, fingerprint: 6, items: 51 },
  { variant: "overlap", k: 2, t: 128, n: 128, fingerprint: 6, items: 70 },
  { variant: "choose-k", k: 2, t: 32, n: 128, fingerprint: 6, items: 80 },
  { variant: "choose-k", k: 2, t: 4, n: 128, fingerprint: 7, items: 85 },
])("with about as many buckets as fingerprints, the witnesses of %j are those counted", (own) => {
  const table = { ...own, d: 2, stash: 0 };
  const { least, most } = countedTruth(failingItems(table, 5e5, "truth"), table.items);
  expect(fingerprintWitnesses(table)).toSatisfy((rate) => rate > least && rate < 2 * most);
  expect(least).toBeGreaterThan(0);
});

test("a small design overflows no more often than it says, by other trials, and a fuller one does", async () => {
  const [row] = await filter({ variant: "choose-k", items: 600, falsePositive: "1%", failure: "1%", t: 8 });
  const table = `--variant choose-k --t 8 --fingerprint ${row.fingerprint} --strategy random-walk --items 600`;
  const counted = cli.rows(`failure ${table} --n ${row.n} --n ${row.n - 16} --trials 20000 --seed other`);
  expect(counted.map(({ failure_rate }) => failure_rate <= 0.01)).toEqual([true, false]);
});

test("the comparison of filters is what results/further has", () => {
  const stored = rowsOf(readFileSync(`${ROOT}results/further/smallest-filter.csv`));
  const rows = cli.rows("filter --variant choose-k,overlap --items 1e6 --false-positive 0.1%");
  expect(stored).toEqual(expect.arrayContaining(rows));
  expect(rows[1].bits_per_item - rows[0].bits_per_item).toBeGreaterThan(0.3);
});

test("a filter's rows are drawn, read back, and resume from a journal", () => {
  const call = "filter --items 300 --false-positive 1%,0.1% --failure 5% --journal filter.journal";
  const csv = cli.ok(`${call} --plot direct.svg --out - --out rows.json`);
  cli.ok("plot rows.json --out read.svg");
  const [direct, read] = ["direct", "read"].map((name) => readFileSync(cli.path(`${name}.svg`), "utf8"));
  expect([read, cli.ok(call)]).toEqual([direct, csv]);
  for (const words of ["Bloom filter", "floor: log₂(1/rate)", "false-positive rate"]) expect(direct).toContain(words);
});

test("a size under churn meets its target by counting, and its lives merge from shards", () => {
  const table = "--variant disjoint --k 4 --strategy random-walk --max-kicks 50 --churn 5 --items 2000";
  for (const trials of ["--trials 20", "--trials 3000"]) {
    const [{ n, load }] = cli.rows(`size ${table} --failure 2% ${trials}`);
    const [counted] = cli.rows(`failure ${table} --n ${n} --trials 4000 --seed other`);
    expect([Number(counted.failure_rate) <= 0.02, Number(load) > 0.83]).toEqual([true, true]);
  }
  const call =
    "failure --variant all --n 480 --load 0.8 --max-kicks 3 --stash 0,1 --churn 0,2.5 --method trials,rare --trials 3";
  for (const shard of [1, 2]) cli.ok(`${call} --shard ${shard}/2 --journal ${shard}.journal`);
  expect(cli.ok("merge 1.journal 2.journal")).toBe(cli.ok(`${call} --jobs 1`));
  expect(readFileSync(cli.path("1.journal"), "utf8")).toMatch(/^.*"version":3/);
});
