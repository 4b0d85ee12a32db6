import { traitsNamed } from "../../model/variants.js";
import type { Figure } from "../../results/figures/figure.js";
import { labelFor, lineMarks, pointMarks } from "../../results/figures/marks.js";
import type { Role } from "../../results/figures/panel.js";
import { asAsked } from "../../results/rows/grouping.js";
import { numberIn } from "../../results/rows/output-table.js";
import { COLUMNS } from "./rows.js";

const ROLES: Record<string, Role> = {
  trials: "measured",
  rare: "estimated",
  formula: "calculated",
  scaled: "scaled estimate",
  bound: "proved bound",
  tail: "upper end only",
};

export const FIGURE: Figure = {
  columns: COLUMNS,
  // Of the items and n, one was asked and the other found. The found one follows from the rest, and so makes no curve.
  keys: () => ["failure_target", "items", "n"],
  across: ["items", "n", "churn", "failure_target"],
  // The page of an aligned table only rounds its size, and by default depends on the items.
  prepare: (rows) =>
    asAsked(rows).map((row, index) => ({
      ...row,
      n: rows[index].n,
      ...(traitsNamed(row.variant)?.isAligned && { t: row.k }),
    })),
  drawing: (y = "slots_per_item") => ({
    ordinate: { title: COLUMNS[y]?.label ?? y, log: y.startsWith("failure_") },
    marks: (trace) => [
      ...lineMarks(trace, (row) => numberIn(row, y), "guide"),
      ...pointMarks(trace, (row) => {
        const height = numberIn(row, y);
        return height === undefined
          ? undefined
          : { role: ROLES[`${row.method}`], y: height, label: labelFor(trace, height) };
      }),
    ],
  }),
};
