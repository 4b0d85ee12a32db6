import { expect, test } from "vitest";
import { judgeClaims } from "../../src/reproduce/verdicts.js";

const rowsOf = (variant, load) =>
  [2, 4, 8, 16].map((t) => ({ variant, d: 2, k: 2, t, n: 64, load_mean: load(t), lower_bound: t === 8 ? 0.8 : null }));
const ROWS = [...rowsOf("choose-k", (t) => 1 - 1 / t ** 2), ...rowsOf("disjoint", () => 0.75)];
const where = { variant: "choose-k" };

test.each([
  [{ check: "equals", where: { ...where, t: 4 }, paper: 0.9374, tolerance: 0.0001 }, "pass", 0.9375],
  [{ check: "equals", where: { ...where, t: [4, 8] }, paper: 0.9375 }, "fail", 0.984375],
  [{ check: "equals", column: "lower_bound", paper: 0.8 }, "fail", null],
  [{ check: "at-least", paper: 0.75 }, "pass", 0.75],
  [{ check: "at-least", paper: 0.76 }, "fail", 0.75],
  [{ check: "at-most", paper: 0.99 }, "fail", 0.99609375],
  [{ check: "above", than: { variant: "disjoint" } }, "fail", 0],
  [{ check: "above", than: { variant: "disjoint" }, where: { ...where, t: ">k" } }, "pass", 0.1875],
  [{ check: "above", than: { column: "lower_bound" } }, "pass", 0.184375],
  [{ check: "above", than: { column: "lower_bound" }, where: { t: 2 } }, "fail", null],
  [{ check: "curve", formula: { a: 1, b: 1, c: 2 }, tolerance: 1e-6 }, "pass", expect.closeTo(0, 7)],
  [{ check: "curve", formula: { a: 1, b: 1, c: 1 }, tolerance: 0.002 }, "fail", expect.closeTo(0.25, 7)],
  [{ check: "fit-error", paper: 1, where: { variant: "disjoint" } }, "fail", null],
])("%j gives %s", (given, verdict, measured) => {
  const column = ["curve", "fit-error"].includes(given.check) ? {} : { column: "load_mean" };
  const claim = { name: "x", where, tolerance: 0, ...column, ...given };
  expect(judgeClaims({ name: "e", shortened: false, claims: [claim] }, ROWS)).toMatchObject([{ verdict, measured }]);
});
