import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const files = readdirSync(`${ROOT}experiments/field`).map((name) => `${ROOT}experiments/field/${name}`);
const OUTSIDE = ["field", "filter"]
  .flatMap((name) => rowsOf(readFileSync(`${ROOT}test/fixtures/${name}-values.csv`)))
  .filter(({ source }) => source !== "a prototype");

test("the field's claims hold, are just the outside figures, and results/field has this run's", () => {
  const claims = cli.rows(["reproduce", ...files, "--quiet"]);
  const measured = (rows) => rows.map(({ claim, measured: value }) => [claim, Number(value).toPrecision(4)]).sort();
  expect(measured(claims)).toEqual(measured(rowsOf(readFileSync(`${ROOT}results/field/claims.csv`))));
  const isGrowth = ({ experiment }) => experiment === "redisbloom-growth";
  const held = claims.filter(isGrowth).map(({ paper }) => Number(paper));
  for (const row of rowsOf(readFileSync(`${ROOT}test/fixtures/redis-values.csv`)))
    expect(held).toEqual(expect.arrayContaining([row.sub_filters, row.info_size, row.false_positive_rate].map(Number)));
  expect(
    claims
      .filter((claim) => !isGrowth(claim))
      .map(({ section, paper, tolerance }) => [section, paper, tolerance])
      .sort(),
  ).toEqual(OUTSIDE.map(({ source, value, tolerance }) => [source, value, tolerance]).sort());
});

// By the figure: what is changed in its call, as the claim's note says. Far fewer trials show so large a miss.
test.each([
  ["0.586", "round-robin", "random-walk", 100],
  ["0.586", "--fingerprint 8 ", "", 100],
  ["0.627", "round-robin", "random-walk", 20],
  ["0.627", "--fingerprint 8 ", "", 20],
  ["0.822", "round-robin", "next-bucket", 200],
  ["0.424", "--fingerprint 8 ", "", 20],
  ["0.9611", "random-walk", "random-walk --max-kicks 250", 4],
  ["0.9629", "kicks 4", "kicks 3", 4],
  ["0.9629", "kicks 4", "kicks 5", 4],
  ["12.946", "distinct", "independent", 1e5],
  ["10.75", "distinct", "independent", 1e5],
  ["7.54", "kicks 200", "kicks 100", 3000],
  ["12.949", "stash 2", "stash 1", 1e5],
  ["12.949", "stash 2", "stash 3", 1e6],
  ["0.8993", "uniform-walk", "random-walk", 200],
  ["0.027", "uniform-walk", "random-walk", 2000],
  ["0.076", "--n 4096", "--n 4096 --max-kicks 170", 1000],
  ["0.207", "blind-walk", "uniform-walk", 2000],
  ["0.056", "blind-walk", "uniform-walk", 2000],
  ["1.111", "--k 16", "--k 8", 2],
  ["0.96", "--k 4 --t 4", "--k 8 --t 8", 2],
  ["93145", "--fingerprint 8", "--fingerprint 9", 2],
  ["0.00928", "--k 10", "--k 8", 2],
  ["0.02924", "--fingerprint 8", "--fingerprint 9", 2],
  ["12.59", " --semi-sorted", "", 2],
])("the claim of %s fails with %j changed to %j", (figure, right, wrong, trials) => {
  const { command, flags, column, tolerance } = OUTSIDE.find(({ value }) => value === figure);
  expect(flags).toContain(right);
  const [row] = cli.rows(`${command} ${flags.replace(right, wrong)} --trials ${trials}`);
  expect(row[column]).not.toBe("");
  expect(Math.abs(row[column] - figure)).toBeGreaterThan(Number(tolerance));
});
