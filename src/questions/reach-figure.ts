import type { Figure } from "../results/figures/figure.js";
import { plainDrawing, pointMarks } from "../results/figures/marks.js";
import type { Columns } from "../results/rows/columns.js";

/** The figure of costs against load or page size, with a mark for each load that was not reached. */
export function costFigure(columns: Columns, cost: string, isLog: (y: string) => boolean): Figure {
  return {
    columns,
    keys: () => ["load", "window"],
    across: ["load", "churn", "t", "n"],
    drawing(y = cost) {
      const { ordinate, marks } = plainDrawing(y, columns[y], isLog(y));
      return {
        ordinate: { ...ordinate, beyond: "failed" },
        marks: (trace) => [
          ...marks(trace),
          ...pointMarks(trace, (row) =>
            (row[y] ?? row[cost] ?? null) === null ? { role: "load not reached", y: Infinity } : undefined,
          ),
        ],
      };
    },
  };
}
