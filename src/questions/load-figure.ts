// The figure of load against page size, or against whatever else varies. It is the paper's Figure 1.

import { lowerBounds } from "../math/theory/lower-bound.js";
import { traitsNamed } from "../model/variants.js";
import { fitRows } from "../results/curves/fits.js";
import { curveRows } from "../results/curves/rows.js";
import type { Figure, Trace } from "../results/figures/figure.js";
import { lineMarks, measuredMarks, pointMarks } from "../results/figures/marks.js";
import type { Mark, Role } from "../results/figures/panel.js";
import { COMMON, type Columns } from "../results/rows/columns.js";
import { numberIn, type Row } from "../results/rows/output-table.js";

/** The bound needs k to divide t. Where it does not, the line goes on through the multiple of k just below. */
function withBoundsBetween({ x, rows }: Trace): Row[] {
  if (x !== "t" || !rows.some((row) => row.lower_bound)) return rows;
  return rows.map((row) => {
    const [d, k, t] = [row.d, row.k, row.t].map(Number);
    const below = t - (t % k);
    if (!row.limit || !(below < t) || rows.some((other) => other.t === below)) return row;
    return { ...row, t: below, lower_bound: lowerBounds({ variant: "choose-k", d, k, t: below })?.printed ?? null };
  });
}

function loadMarks(trace: Trace): Mark[] {
  const { rows, x } = trace;
  const line = (some: Row[], column: string, role: Role): Mark[] =>
    lineMarks({ ...trace, rows: some }, (row) => numberIn(row, column), role);
  const measured = measuredMarks(trace, "load_mean");
  const limit = line(rows, "limit", "limit, n → ∞");
  const curves = (): Row[] =>
    fitRows(rows, "load_mean")
      .filter(({ fit }) => fit.status === "ok")
      .flatMap(curveRows);
  const fitted = x !== "t" ? [] : measured.length === 0 ? rows : curves();
  // Where the points follow the limit, its line joins them well enough, and they need no line of their own.
  const followsLimit = limit.length > 0 && ["t", "k", "d"].includes(x);
  return [
    // The bound of disjoint is that of choose-k at t = k, and adds nothing.
    ...(x === "t" && traitsNamed(rows[0].variant)?.theory === "subsets"
      ? line(withBoundsBetween(trace), "lower_bound", "lower bound of choose-k")
      : []),
    ...limit,
    ...(followsLimit ? [] : line(rows, "load_mean", "guide")),
    ...line(fitted, "fit", "fitted curve"),
    ...measured,
    ...pointMarks(trace, ({ paper }) => (typeof paper === "number" ? { role: "paper", y: paper } : undefined)),
  ];
}

/** `columns` are those of the rows that are drawn. */
export function loadFigure(columns: Columns): Figure {
  return {
    columns,
    keys: () => [],
    across: ["t", "n", "max_kicks", "max_probes", "fingerprint", "stash", "k"],
    drawing: (y = "load_mean") =>
      y === "load_mean"
        ? { ordinate: { title: COMMON.load_mean.label, log: false, most: 1 }, marks: loadMarks }
        : undefined,
  };
}
