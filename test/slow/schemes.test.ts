// Full-size figures of the schemes that go beyond the paper, against those of a separate prototype in C++.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, rowsOf, sandbox } from "../helpers/cli.js";

const { rows, ok } = sandbox();

test.each(rowsOf(readFileSync(join(ROOT, "test/fixtures/scheme-values.csv"), "utf8")))(
  "$call gives a $column of $value",
  ({ call, column, value, tolerance }) => {
    const [row] = rows(call.includes("--trials") ? call : `${call} --trials 6`);
    expect(Math.abs(Number(row[column]) - Number(value))).toBeLessThanOrEqual(Number(tolerance));
  },
);

test("the claims of the example modules hold, and need no --allow-code", () => {
  const verdicts = rowsOf(ok(["reproduce", join(ROOT, "experiments/schemes")]));
  expect(verdicts.map(({ verdict }) => verdict)).toEqual(new Array(5).fill("pass"));
});
