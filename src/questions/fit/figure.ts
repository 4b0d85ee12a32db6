// Draws the curves of a file of coefficients, or of a file of points on them.
import { curvePoints, FIT, FIT_COLUMNS } from "../../results/curves/rows.js";
import type { Figure } from "../../results/figures/figure.js";
import { asAsked } from "../../results/rows/grouping.js";
import { numberIn, type Row } from "../../results/rows/output-table.js";
import { SETTING_COLUMNS } from "../../results/rows/setting-columns.js";
import { loadFigure } from "../load-figure.js";

const LAST_PAGE_OF_A_FORMULA = 256;

function pointsOf(row: Row): Row[] {
  if ("fit" in row) return [row];
  const [a, b, c] = ["a", "b", "c"].map((name) => numberIn(row, name));
  if (a === undefined || b === undefined || c === undefined) return [];
  return curvePoints({ a, b, c }, Number(row.k), LAST_PAGE_OF_A_FORMULA).map((point) => ({ ...row, ...point }));
}

export const FIGURE: Figure = {
  ...loadFigure({ ...SETTING_COLUMNS, fit: FIT, ...FIT_COLUMNS }),
  prepare: (rows) => asAsked(rows.flatMap(pointsOf)),
};
