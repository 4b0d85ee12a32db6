import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { estimateInterval } from "../../dist/failure/witnesses/interval.js";
import { blindGiveUps } from "../helpers/blind-walks.js";
import { rowsOf, sandbox } from "../helpers/cli.js";
import { EXACT_ROWS, estimate } from "../helpers/estimates.js";
import { exactFailure } from "../helpers/exact-failure.js";

const cli = sandbox();

const bitsOf = (rate) => -Math.log2(rate);

test.each(EXACT_ROWS)("d=$d k=$k: $items items in $n slots and a stash of $stash have $bits bits", (row) => {
  const flags = ["d", "k", "n", "items", "stash", "hashing"].map((name) => `--${name} ${row[name]}`).join(" ");
  const [rare, formula] = cli.rows(`failure --variant disjoint --t ${row.k} ${flags} --method rare,formula`);
  // The larger graphs' rates are from the formulas of Janson, Knuth, Łuczak and Pittel (1993).
  if (row.n < 300) expect(bitsOf(exactFailure(row))).toBeCloseTo(row.bits, 3);
  expect(Math.abs(rare.bits - row.bits)).toBeLessThan(0.75);
  const uppers = [rare.failure_ci_high, rare.failure_bound, formula.failure_ci_high || formula.failure_bound];
  // The file has three decimals.
  for (const upper of uppers) expect(bitsOf(upper)).toBeLessThanOrEqual(row.bits + 0.0005);
});

const COUNTED_ROWS = rowsOf(readFileSync(new URL("../fixtures/counted-failure.csv", import.meta.url)));

test.each(COUNTED_ROWS.filter(({ flags }) => !/strategy|kicks|fingerprint/.test(flags)))(
  "$flags failed $failures times in $trials",
  ({ flags, failures, trials }) => {
    const rows = cli.rows(`failure ${flags} --method rare,formula`);
    expect(rows.length).toBeGreaterThan(0);
    for (const row of rows) {
      expect(Number(row.failure_ci_high)).toBeGreaterThanOrEqual(failures / trials);
      expect(Math.abs(row.bits - bitsOf(failures / trials))).toBeLessThan(0.75);
    }
  },
);

test.each(COUNTED_ROWS.filter(({ flags }) => /strategy|kicks/.test(flags)))(
  "with a limit, $flags failed $failures times in $trials",
  ({ flags, failures, trials }) => {
    const [row] = cli.rows(`failure ${flags} --method rare`);
    expect(Number(row.failure_ci_high)).toBeGreaterThanOrEqual(failures / trials);
    // In a small table the hazard has no rate, and the tail's count may reach the items.
    if (row.n < 16_384 && row.method !== "trials")
      expect(row).toMatchObject({ failure_rate: "", note: expect.stringMatching(/only an upper end|extrapolated/) });
    else expect(Math.abs(Math.log((row.failure_rate * trials) / failures))).toBeLessThan(Math.log(1.6));
  },
);

test("the give-ups per slot do not depend on the size of the table", () => {
  const rows = cli.rows(
    "failure --variant disjoint --k 4 --strategy random-walk --load 0.94 --n 2^16 --n 2^30 --method rare",
  );
  // Another implementation gave 9.1 to 10.9 from 2^16 to 2^22 slots.
  for (const row of rows) expect((1e14 * row.failure_rate) / row.n).toSatisfy((each) => each > 6 && each < 15);
  expect(rows).toHaveLength(2);
});

test.each([
  ["small", { d: 3, k: 1, n: 20, items: 8, stash: 0, hashing: "distinct" }],
  ["large", { d: 4, k: 1, n: 40, items: 35, stash: 0, hashing: "distinct" }],
])("where %s witnesses dominate, the interval covers the exact rate for nine seeds in ten", (part, table) => {
  const exact = exactFailure(table);
  const runs = Array.from({ length: 60 }, (_, seed) => estimate(table, 10, `${seed}`));
  expect(runs[0].smallShare > 0.5).toBe(part === "small");
  expect(
    runs.map(estimateInterval).filter(([low, high]) => low <= exact && exact <= high).length,
  ).toBeGreaterThanOrEqual(54);
});

test.each([
  ["small", "--variant choose-k --k 2 --t 4 --n 48 --items 22"],
  ["small", "--variant overlap --k 2 --t 6 --n 48 --items 16"],
  ["small", "--variant disjoint --d 3 --k 1 --t 1 --n 27 --items 15 --hashing split"],
  ["large", "--variant choose-k --k 2 --t 8 --n 64 --items 53 --hashing distinct"],
  ["large", "--variant overlap --d 3 --k 2 --t 4 --n 48 --items 42 --hashing distinct"],
  ["large", "--variant disjoint --d 4 --k 1 --t 1 --n 48 --items 40 --hashing split"],
])("near 1e-5, where %s witnesses dominate, the estimate for %s is what counting gives", (part, flags) => {
  const repeats = cli.rows(`failure ${flags} --method rare --per-trial`);
  const mean = (read) => repeats.reduce((sum, row) => sum + read(row), 0) / repeats.length;
  const rate = mean((row) => Number(row.estimate));
  expect(Math.abs(Math.log10(rate) + 5), `${rate}`).toBeLessThan(0.6);
  expect(mean((row) => Number(row.small_witnesses)) > rate / 2).toBe(part === "small");
  const [{ failures, trials }] = cli.rows(`failure ${flags} --trials 4e6`);
  const error = Math.sqrt(rate / trials + mean((row) => (row.estimate - rate) ** 2) / (repeats.length - 1));
  expect(Math.abs(failures / trials - rate) / error).toBeLessThan(3.5);
});

const DEEP = rowsOf(readFileSync(new URL("../fixtures/deep-counts.csv", import.meta.url))).slice(0, 15);

test.each(DEEP)(
  "with a hundredth of the trials, the tail of $flags ends above $failures in $trials",
  ({ flags, failures, trials }) => {
    const [row] = cli.rows(`failure ${flags} --method tail --trials ${Math.ceil(trials / 100)}`);
    expect((row.failure_ci_high * trials) / failures).toSatisfy((ratio) => ratio > 1 && ratio < 50);
    expect([row.method, row.failure_rate, row.failure_ci_low]).toEqual(["tail", "", ""]);
  },
);

test.each([
  ["choose-k", 2, 2, 8, 20, 0.004],
  ["choose-k", 2, 2, 8, 50, 0.13],
  ["disjoint", 3, 1, 1, 20, 0.014],
  ["disjoint", 3, 1, 1, 80, 0.3],
  ["disjoint", 2, 4, 4, 50, 0.2],
])(
  "a blind walk's tail is above weighted walks, and within 14 bits: %s d=%i k=%i t=%i, %i kicks, load %f",
  (...own) => {
    const [variant, d, k, t, maxKicks, load] = own;
    const [n, items] = [2 ** 20, Math.round(load * 2 ** 20)];
    const flags = `--variant ${variant} --d ${d} --k ${k} --t ${t} --n ${n} --items ${items} --max-kicks ${maxKicks}`;
    const [row] = cli.rows(`failure ${flags} --strategy blind-walk --method tail`);
    const weighed = blindGiveUps({ variant, d, k, t, n, items, strategy: "blind-walk", maxKicks, maxProbes: null });
    const excess = bitsOf(weighed) - bitsOf(Number(row.failure_ci_high));
    expect(excess).toBeGreaterThan(0);
    expect(excess).toBeLessThan(14);
  },
);
