// Draws counted rates on a log scale, and rare ones in bits with their bound.

import { FLOOR, LARGEST_SPLIT } from "../../failure/witnesses/range.js";
import type { Drawing, Figure, Trace } from "../../results/figures/figure.js";
import { labelFor, lineMarks, pointMarks } from "../../results/figures/marks.js";
import type { Mark, Role } from "../../results/figures/panel.js";
import { asAsked } from "../../results/rows/grouping.js";
import { numberIn, type Row } from "../../results/rows/output-table.js";
import { COLUMNS } from "./rows.js";

const ROLES: Record<string, Role> = {
  trials: "measured, 95% interval",
  rare: "estimated, 95% interval",
  formula: "calculated",
  scaled: "scaled estimate",
};

/** `heightOf` turns a rate into a height. A rate of 0 has none, and stands in a row beyond the scale. */
function rateMarks(trace: Trace, heightOf: (rate: number) => number): Mark[] {
  const at =
    (column: string) =>
    (row: Row): number | undefined =>
      row[column] ? heightOf(Number(row[column])) : undefined;
  const rates = pointMarks(trace, (row) => {
    if (row.method === "bound") return undefined;
    const y = heightOf(numberIn(row, "failure_rate") ?? 0);
    const isSeen = Number.isFinite(y);
    if (!isSeen && row.method !== "trials") {
      const high = numberIn(row, "failure_ci_high") ?? 0;
      return high > 2 * FLOOR ? { role: "upper end only", y: heightOf(high) } : { role: "too rare to estimate", y };
    }
    // A calculated rate has no lower end, and its bar starts at the point.
    const lowerEnd = numberIn(row, "failure_ci_low") ?? numberIn(row, "failure_rate") ?? 0;
    const ends = [heightOf(lowerEnd), at("failure_ci_high")(row) ?? NaN].sort((a, b) => a - b);
    const interval = ends.some(Number.isNaN) ? {} : { low: ends[0], high: ends[1] };
    if (!isSeen) return { role: "none seen, dotted to upper bound", y, ...interval };
    return { role: ROLES[`${row.ownMethod}`], y, ...interval, label: labelFor(trace, y) };
  });
  const bounds = pointMarks(trace, (row) =>
    row.failure_bound ? { role: "proved bound", y: heightOf(Number(row.failure_bound)) } : undefined,
  );
  return [
    ...lineMarks(trace, at("failure_rate"), "guide"),
    ...lineMarks(trace, at("failure_bound"), "dotted guide"),
    ...rates,
    ...bounds,
  ];
}

const DRAWINGS: Record<string, Drawing> = {
  failure_rate: {
    ordinate: { title: "failure rate", log: true, most: 1, beyond: "none" },
    marks: (trace) => rateMarks(trace, (rate) => rate || -Infinity),
  },
  bits: {
    ordinate: { title: `${COLUMNS.bits.label}`, log: false, beyond: "more" },
    marks: (trace) => rateMarks(trace, (rate) => -Math.log2(rate)),
  },
};

export const FIGURE: Figure = {
  columns: COLUMNS,
  // If every load is a round number, the user asked by load, and else by items.
  keys: (rows) => [
    "method",
    ...(rows.every(({ load }) => /^[01](\.\d{1,4})?$/.test(`${load}`)) ? ["load", "items"] : ["items", "load"]),
  ],
  across: ["n", "load", "churn", "items", "stash", "t", "max_kicks"],
  // Where `rare` hands over to another method at a size, the two lie on one curve, and the marks tell them apart.
  prepare(rows) {
    const isHandedOver = rows.every(({ method, n }) => method !== "formula" || Number(n) > LARGEST_SPLIT);
    const hasRare = rows.some(({ method }) => method === "rare");
    const joined = hasRare ? ["scaled", ...(isHandedOver ? ["formula"] : [])] : [];
    return asAsked(rows).map((row) => {
      const ownMethod = row.method ?? "trials";
      return { ...row, method: joined.includes(`${ownMethod}`) ? "rare" : ownMethod, ownMethod };
    });
  },
  drawing: (y, rows) => DRAWINGS[y ?? (rows.every(({ method }) => method === "trials") ? "failure_rate" : "bits")],
};
