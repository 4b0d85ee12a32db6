// The rows of `fit`, and the lines that `sweep` says about its curves.

import { type Curve, evaluate, type Fit, FLAT_WITHIN, MIN_POINTS, type NoFormula } from "../../math/stats/curve.js";
import { largest } from "../../support/collections.js";
import { decimals, significant } from "../rows/cells.js";
import { COMMON, COUNT, NUMBER, type RowOf, TEXT } from "../rows/columns.js";
import type { OutputTable, Row } from "../rows/output-table.js";
import { type FillCells, withSettings } from "../rows/setting-columns.js";
import { type GroupFit, ignoresPages } from "./fits.js";
import { quotedFormula } from "./paper.js";

const ERROR = { ...NUMBER, spare: 7 } as const;
const COEFFICIENTS = {
  ...{ a: NUMBER, b: NUMBER, c: NUMBER, max_error: { ...NUMBER, places: 5 }, points: { ...COUNT, spare: 8 } },
  ...{ a_se: ERROR, b_se: ERROR, c_se: ERROR, status: TEXT, note: COMMON.note },
} as const;
export const FIT = { ...NUMBER, places: 5, spare: 15 } as const;
export const FIT_COLUMNS = withSettings(COEFFICIENTS, { without: ["t", "churn"] });
/** On a curve, t need not be whole. */
export const CURVE_COLUMNS = { ...withSettings({ fit: FIT }, { without: ["churn"] }), t: NUMBER };

/** Results of theory have no size or strategy, and a curve through several seeds has no seed. */
type CurveSettings = {
  [Name in Exclude<keyof FillCells, "t">]: FillCells[Name] | (Name extends "variant" | "d" | "k" ? never : null);
};
export type FitRow = CurveSettings & RowOf<typeof COEFFICIENTS, "points" | "status">;
export type CurveRow = CurveSettings & { t: number; fit: number };

const POINTS_PER_DOUBLING = 8;

const NO_FORMULA: Record<NoFormula, string> = {
  "too-few-points": `a fit needs at least ${MIN_POINTS} page sizes`,
  flat: `the load changes with t by less than ${FLAT_WITHIN}`,
  "too-noisy": "the loads differ by less than their noise; raise --n or --trials",
  "not-monotone": "the load falls as t grows somewhere, which this form cannot follow",
  poor: "this form misses a point by over a tenth of the rise",
  "no-convergence": "the least squares did not converge",
  undetermined: "the points leave b or c undetermined; raise --n or --trials, or add page sizes",
};

function whyNoFormula(status: NoFormula, settings: Row): string {
  return status === "flat" && ignoresPages(settings) ? "the load does not depend on t" : NO_FORMULA[status];
}

function coefficientCells(fit: Fit, settings: Row): Row {
  if (fit.status !== "ok") return { note: whyNoFormula(fit.status, settings) };
  const cells: Row = { max_error: decimals(fit.maxError) };
  for (const name of ["a", "b", "c"] as const) {
    cells[name] = decimals(fit[name]);
    cells[`${name}_se`] = decimals(fit.standardErrors[name]);
  }
  return cells;
}

export function fitTable(fits: GroupFit[]): OutputTable {
  return {
    columns: FIT_COLUMNS,
    rows: fits.map(({ settings, members, fit }) => ({
      ...settings,
      points: members.length,
      status: fit.status,
      ...coefficientCells(fit, settings),
    })),
  };
}

/** Page sizes from `first` to `last`, evenly spaced on a log scale and through every power of two. */
export function curvePoints(curve: Curve, first: number, last: number): { t: number; fit: number | null }[] {
  const scale = Array.from({ length: POINTS_PER_DOUBLING * Math.ceil(Math.log2(last)) }, (_, step) =>
    significant(2 ** (step / POINTS_PER_DOUBLING), 9),
  );
  const between = scale.filter((t) => t > first && t < last);
  return [first, ...between, last].map((t) => ({ t, fit: decimals(evaluate(curve, t)) }));
}

export function curveRows({ settings, members, fit }: GroupFit): Row[] {
  if (!("a" in fit)) return [];
  const finite = members.map(({ t }) => t).filter(Number.isFinite);
  return curvePoints(fit, finite[0], largest(finite)).map((point) => ({ ...settings, ...point }));
}

export function curveTable(fits: GroupFit[]): OutputTable {
  return { columns: CURVE_COLUMNS, rows: fits.flatMap(curveRows) };
}

function formula({ a, b, c }: Curve, maxError: number): string {
  const [ra, rb, rc] = [a, b, c].map((value) => significant(value, 4));
  return `β(t) = ${ra}·(1 − (t/${rb})^−${rc}), max error ${maxError.toFixed(4)}`;
}

export function fitNotes(fits: GroupFit[]): string[] {
  return fits.flatMap(({ settings, label, fit }) => {
    if (fit.status !== "ok")
      return [`${label}: no ${"a" in fit ? "formula" : "curve"}, since ${whyNoFormula(fit.status, settings)}`];
    const quoted = quotedFormula(settings);
    const ours = `${label}: ${formula(fit, fit.maxError)}`;
    return quoted ? [ours, `${"the paper".padStart(label.length)}: ${formula(quoted, quoted.maxError)}`] : [ours];
  });
}
