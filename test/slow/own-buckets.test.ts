import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { insertCost, lookupCost, theory, threshold } from "../../dist/index.js";
import { rowsOf, sandbox } from "../helpers/cli.js";
import { ownShapes } from "../helpers/instances.js";

const cli = sandbox();
const RING = "ring:0+1/0+3";
const SHAPES = rowsOf(readFileSync(new URL("../fixtures/shape-values.csv", import.meta.url)));

// The file's loads are good to 0.0004, and its probes to 5%.
test.each(SHAPES)("$variant at t=$t has the load and the probes of a C++ filler", async (shape) => {
  const table = { variant: shape.variant, t: Number(shape.t), trials: 6 };
  const [row] = await threshold(table);
  expect(Math.abs(row.load_mean - shape.load_mean)).toBeLessThan(0.0004 + row.load_ci_high - row.load_mean);
  expect(Math.abs(row.limit - shape.load_mean)).toBeLessThan(0.0004 + row.limit_error);
  if (shape.probes_mean_at_92 === "") return;
  const [cost] = await insertCost({ ...table, load: 0.92 });
  expect(Math.abs(cost.probes_mean / shape.probes_mean_at_92 - 1)).toBeLessThan(0.05);
});

test.each([
  ["list:0+1/0+2/0+3/1+2/1+3/2+3", "choose-k"],
  ["line:0+1", "overlap"],
  ["list:0+1/2+3", "disjoint"],
])("%s fills as %s does", async (own, twin) => {
  const [one, other] = await threshold({ variant: [own, twin], t: 4, n: 200_000, trials: 100 });
  expect(Math.abs(one.load_mean - other.load_mean)).toBeLessThan((4 * Math.hypot(one.load_sd, other.load_sd)) / 10);
});

test("the limit of a drawn shape is the load of large tables", async () => {
  const check = async (shape, d) => {
    const [row] = await threshold({ ...shape, d: d * shape.k === 2 ? 3 : d, n: 400_000, trials: 8 });
    expect(row.limit_error).toBeLessThanOrEqual(0.0004);
    // A table of this size ends up to 0.0003 from its limit.
    expect(Math.abs(row.limit - row.load_mean)).toBeLessThan(row.limit_error + 0.0003 + 1.5 * row.load_sd);
  };
  const shapes = ownShapes({ k: { min: 1, max: 3 }, mostSpare: 20 });
  await fc.assert(fc.asyncProperty(shapes, fc.integer({ min: 2, max: 3 }), check), { seed: 1, numRuns: 25 });
});

test("the stated error covers the exact limits of overlap, and is not idly wide", async () => {
  const pages = { k: [2, 3], t: [4, 5, 6, 8, 12, 16, 24, 32, 64] };
  const [sampled, exact] = await Promise.all(["line", "overlap"].map((variant) => theory({ variant, ...pages })));
  const shares = sampled.map((row, index) => Math.abs(row.limit - exact[index].limit) / row.limit_error);
  expect(Math.max(...shares)).toBeLessThan(1);
  expect(Math.max(...shares)).toBeGreaterThan(0.2);
});

test("a look-up probes a pattern in the order written", async () => {
  const [row] = await lookupCost({ variant: "list:1+0", t: 2, n: 100_000, load: 0.01, trials: 2 });
  expect(row.probes_mean).toBeLessThan(1.03);
  expect(cli.rows("instance --variant list:1+0 --t 2 --n 2 --items 1")).toMatchObject([{ slot_1: "1", slot_2: "0" }]);
});

test.each([
  "sweep --t 4..8 --n 4000",
  "insert-cost --strategy bfs,round-robin --hashing split --load 0.8 --churn 0,1 --n 4000",
  "failure --strategy exact,blind-walk --hashing distinct --stash 0,1 --load 0.9 --churn 0,1 --n 160",
])("the shards of %s merge to the whole", (call) => {
  const [whole, name] = [`${call} --variant ${RING} --trials 40`, call.split(" ")[0]];
  for (const shard of [1, 2]) cli.ok(`${whole} --shard ${shard}/2 --journal ${name}-${shard}.jsonl`);
  expect(cli.ok(`merge ${name}-1.jsonl ${name}-2.jsonl`)).toBe(cli.ok(whole));
});

test.each(["csv", "tsv", "json", "md", "txt"])("fit reads a ring from .%s", (extension) => {
  cli.ok(`theory --variant line:0+1/0+2 --t 3,4,6,8,16 --out line.${extension}`);
  expect(cli.rows(`fit line.${extension}`)).toMatchObject([{ variant: "line:0+1/0+2", points: "5" }]);
});

test("size counts a ring, and a fresh count bears it out", () => {
  const [{ n, method }] = cli.rows(`size --variant ${RING} --items 300 --failure 1e-2`);
  const [counted] = cli.rows(`failure --variant ${RING} --items 300 --n ${n} --trials 20000 --seed other`);
  expect([method, counted.failure_rate <= 0.01, n < 1.15 * 300]).toEqual(["trials", true, true]);
});

test("pdflatex compiles tables with any text in them", () => {
  const ascii = String.fromCharCode(...Array.from({ length: 95 }, (_, index) => index + 32));
  const table = ["threshold", "--variant", `${RING},overlap`, "--n", "800", "--trials", "3"];
  cli.ok([...table, "--out", "plain.tex"]);
  cli.ok([...table, "--seed", `[${ascii}éñçßą±∞≤…鳥🐦\n\\end{tabular}`, "--out", "comment.tex"]);
  cli.ok([...table, "--seed", `[${ascii}éñçßą±∞≤…鳥🐦\n`, "--columns", "seed,variant,load_mean", "--out", "cells.tex"]);
  cli.ok("size --variant disjoint --k 4 --items 1M,10M --entry-bytes 16 --like libcuckoo --out size.tex");
  const inputs = ["plain", "comment", "cells", "size"].map((name) => `\\input{${name}}\n`).join("\n");
  const preamble = "\\documentclass{article}\\usepackage{booktabs}";
  writeFileSync(cli.path("paper.tex"), `${preamble}\\begin{document}\n${inputs}\\end{document}\n`);
  const { status, stdout } = cli.shell("pdflatex -halt-on-error -interaction=nonstopmode paper.tex");
  expect(status, stdout).toBe(0);
  expect(stdout).toMatch(/Output written on paper.pdf/);
});
