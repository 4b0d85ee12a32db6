// The fitted curve, from the command line.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();

test("fit gives sweep's own coefficients from its CSV, JSON, stdin or trials", () => {
  const sweep = "sweep --t 2..8,16,n --n 10000 --trials 5 --variant choose-k,disjoint";
  const { stderr } = cli.run(`${sweep} --out s.csv --fit-out fit.csv`);
  expect(stderr).toMatch(/choose-k d=2 k=2: β\(t\) = 0.97.*\n.*the paper: β\(t\) = 0.977·\(1 − \(t\/0.764\)\^−2.604\)/);
  const coefficients = readFileSync(cli.path("fit.csv"), "utf8");
  const [curved, flat] = rowsOf(coefficients);
  expect([curved.status, curved.points, flat.status, flat.a]).toEqual(["ok", "9", "flat", ""]);
  expect(cli.ok("fit s.csv")).toBe(coefficients);
  expect(cli.ok("fit -", { input: cli.ok(`${sweep} --format json`) })).toBe(coefficients);
  expect(Number(rowsOf(cli.ok("fit -", { input: cli.ok(`${sweep} --per-trial`) }))[0].c)).toBeCloseTo(
    Number(curved.c),
    4,
  );
  const atEight = (rows) => rows.find(({ t }) => t === "8").fit;
  expect(atEight(cli.rows("fit s.csv --curve"))).toBe(atEight(rowsOf(readFileSync(cli.path("s.csv")))));
});

test("a noisy sweep claims neither a level line nor a curve", () => {
  const { stderr } = cli.run("sweep --n 100 --trials 2");
  expect(stderr).toMatch(/choose-k.*less than their noise/);
  expect(stderr).toMatch(/disjoint.*does not depend on t/);
  cli.ok("sweep --variant overlap --k 3 --n 9600 --trials 5 --fit-out loose.csv");
  expect(rowsOf(readFileSync(cli.path("loose.csv")))).toMatchObject([{ status: "undetermined", b: "" }]);
});

test("fit takes several files as one", () => {
  const sweep = "sweep --variant choose-k --n 12000 --trials 3";
  cli.ok(`${sweep} --t 2,3 --out low.csv`);
  cli.ok(`${sweep} --t 4,16 --out high.json`);
  expect(cli.ok("fit low.csv high.json")).toBe(cli.ok("fit -", { input: cli.ok(`${sweep} --t 2,3,4,16`) }));
});
