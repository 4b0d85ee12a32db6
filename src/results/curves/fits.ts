import { type Fit, fitCurve } from "../../math/stats/curve.js";
import { traitsNamed } from "../../model/variants.js";
import { sum } from "../../support/collections.js";
import { asAsked, groupRows, labelOf, varies } from "../rows/grouping.js";
import { numberIn, type Row } from "../rows/output-table.js";
import { SETTING_KEYS } from "../rows/setting-columns.js";

/** The rows of one curve agree in these settings. They may differ in seed. */
const CURVE_SETTINGS = SETTING_KEYS.filter((column) => column !== "t" && column !== "seed");

export interface GroupFit {
  settings: Row;
  label: string;
  /** The curve's rows by rising page size, where t = n counts as Infinity. */
  members: { row: Row; t: number }[];
  fit: Fit;
}

/** The pooled standard error of a row's value, or undefined if the rows do not tell. */
function standardErrorOf(rows: Row[], column: string): number | undefined {
  if (column === "limit") return 0;
  const variances = rows.map((row) => {
    const [sd, trials, n] = ["load_sd", "trials", "n"].map((name) => numberIn(row, name));
    // One trial has no spread of its own, but a load's is close to 0.4/√n.
    return trials === 1 && n ? 0.16 / n : (sd ?? NaN) ** 2 / (trials ?? NaN);
  });
  return Math.sqrt(sum(variances) / rows.length) || undefined;
}

/** Whether a table is the same at every page size, however noisy its measurements are. */
export function ignoresPages({ variant, k, hashing }: Row): boolean {
  const { isAligned = false, own } = traitsNamed(variant) ?? {};
  return isAligned || (k === 1 && hashing !== "distinct" && !own);
}

/** Fits `column` against the page size, for each variant, d and k, and each size and set of limits. */
export function fitRows(rows: Row[], column: string): GroupFit[] {
  const asked = asAsked(rows);
  const originals = new Map(asked.map((row, index) => [row, rows[index]]));
  const telling = CURVE_SETTINGS.filter((name, index) => index < 3 || varies(asked, name));
  return groupRows(asked, CURVE_SETTINGS).map((group) => {
    const settings = Object.fromEntries(CURVE_SETTINGS.map((name) => [name, group[0][name] ?? null]));
    // A row that was saved twice is still one measurement.
    const distinct = groupRows(group, ["t", "seed", column]).map(([row]) => row);
    const sorted = distinct.sort((a, b) => Number(a.t) - Number(b.t));
    const points = sorted.map((row) => ({ t: Number(row.t), load: Number(row[column]) }));
    const fit = fitCurve(points, standardErrorOf(sorted, column));
    return {
      settings: { ...settings, seed: varies(group, "seed") ? null : (group[0].seed ?? null) },
      label: labelOf(settings, telling),
      members: sorted.map((row) => ({ row: originals.get(row) ?? row, t: Number(row.t) })),
      fit: fit.status === "too-noisy" && ignoresPages(settings) ? { status: "flat" } : fit,
    };
  });
}

export function withEnoughPoints(fits: GroupFit[]): GroupFit[] {
  return fits.filter(({ fit }) => fit.status !== "too-few-points");
}
