// Our measurements beside other people's.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResults } from "../../src/questions/results.js";
import { loadExperiment } from "../../src/reproduce/experiment.js";
import { judgeClaims } from "../../src/reproduce/verdicts.js";
import { shippedExperiments } from "../../src/support/shipped.js";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const fileRows = (path) => rowsOf(readFileSync(join(ROOT, path)));
const experiments = await Promise.all(shippedExperiments().map((path) => loadExperiment(path, {}, () => {})));

test("the README's sweep gives the paper's three loads, and the rows in results/", () => {
  const rows = cli.rows("sweep --k 2 --t 16");
  const saved = fileRows("results/load-by-page-size.csv").filter(({ k, t }) => k === "2" && t === "16");
  for (const [index, load] of [0.9763, 0.9494, 0.897].entries())
    expect(Math.abs(rows[index].load_mean - load)).toBeLessThan(0.0004);
  expect(rows).toEqual(saved.map((row) => ({ ...row, fit: "" })));
});

test("inserts cost what the paper says", () => {
  const [chooseK, overlap] = cli.rows("insert-cost --k 2 --t 8 --load 0.92");
  expect(Math.abs(chooseK.probes_mean - 52)).toBeLessThan(4);
  expect(Math.abs(overlap.probes_mean - 545)).toBeLessThan(25);
});

test("a random walk of 500 kicks fills buckets of four to about 0.965, as in Espinosa's LSA_max study", () => {
  const [row] = cli.rows("threshold --variant disjoint --k 4 --t 4 --n 1e5 --strategy random-walk");
  expect(Math.abs(row.load_mean - 0.965)).toBeLessThan(0.005);
});

test("64 items fail to fit 128 single slots as often as the cryptoTools project measured", () => {
  const [row] = cli.rows("failure --variant disjoint --k 1 --t 1 --n 128 --items 64 --stash 0..3 --trials 1e6");
  // Half a unit in their last digit, and three of our standard errors.
  expect(Math.abs(row.failure_rate - 0.115)).toBeLessThan(0.0015);
});

test("every load and cost among the reference values is a shipped claim, with its tolerance", () => {
  const claims = experiments.flatMap((experiment) => experiment.claims);
  const measured = fileRows("test/fixtures/reference-values.csv").filter(({ quantity }) => quantity.endsWith("_mean"));
  expect(measured.length).toBe(16);
  for (const { quantity, variant, k, t, value, tolerance } of measured) {
    const where = quantity === "load_mean" ? { variant, k: Number(k), t: Number(t) || t } : { variant, load: 0.92 };
    expect(claims).toContainEqual(
      expect.objectContaining({ column: quantity, where, paper: Number(value), tolerance: Number(tolerance) }),
    );
  }
});

test("the CSVs in results/ are full size, and give the verdicts that are stored beside them", async () => {
  const verdicts = [];
  for (const experiment of experiments) {
    const { rows } = await readResults(join(ROOT, "results", `${experiment.name}.csv`));
    expect(rows.map(({ n, t, trials }) => [n, t, trials])).toEqual(
      experiment.goals.map(({ n, t, trials }) => [n, t, trials]),
    );
    verdicts.push(...judgeClaims(experiment, rows));
  }
  const stored = fileRows("results/claims.csv").map(({ claim, measured }) => [claim, Number(measured), "pass"]);
  expect(verdicts.map(({ claim, measured, verdict }) => [claim, measured, verdict])).toEqual(stored);
});
