import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const cli = sandbox();
const files = readdirSync(`${ROOT}experiments/field`).map((name) => `${ROOT}experiments/field/${name}`);

test("the field's figures hold, every published one is among them, and results/field has this run's", () => {
  const claims = cli.rows(["reproduce", ...files, "--quiet"]);
  const measured = (rows) => rows.map(({ claim, measured: value }) => [claim, Number(value).toPrecision(4)]).sort();
  expect(measured(claims)).toEqual(measured(rowsOf(readFileSync(`${ROOT}results/field/claims.csv`))));
  for (const { source, value, tolerance } of rowsOf(readFileSync(`${ROOT}test/fixtures/field-values.csv`))) {
    expect(claims).toContainEqual(
      expect.objectContaining({ section: source, paper: value, tolerance, verdict: "pass" }),
    );
  }
});
