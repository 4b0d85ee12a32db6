// The marks that most figures are made of.
import { significant } from "../rows/cells.js";
import { type Column, digitsFor } from "../rows/columns.js";
import { numberIn, type Row } from "../rows/output-table.js";
import type { Drawing, Trace } from "./figure.js";
import type { Mark, Role } from "./panel.js";

/** A line through the rows that have a height, broken where a row stands apart. */
export function lineMarks(
  { name: series, rows, abscissa }: Trace,
  heightOf: (row: Row) => number | undefined,
  role: Role,
): Mark[] {
  return rows.flatMap((row, index): Mark[] => {
    const y = heightOf(row);
    const stroke = abscissa.stroke(row);
    if (y === undefined || (stroke && role.endsWith("guide"))) return [];
    return (
      stroke?.map((x) => ({ series, role, x, y, piece: `apart ${index}` })) ?? [
        { series, role, x: abscissa.at(row), y },
      ]
    );
  });
}

/** `cellsOf` gives the rest of a row's mark, or undefined if it has none. */
export function pointMarks(
  { name: series, rows, abscissa }: Trace,
  cellsOf: (row: Row) => Omit<Mark, "series" | "x"> | undefined,
): Mark[] {
  return rows.flatMap((row) => {
    const cells = cellsOf(row);
    return cells ? [{ series, x: abscissa.at(row), ...cells }] : [];
  });
}

/** Where there is no axis to read a trend from, a point gets its value. */
export function labelFor({ abscissa }: Trace, value: number): string | undefined {
  return abscissa.isCategorical ? String(significant(value, digitsFor(value, 4))) : undefined;
}

/** A point for each row that has this column, with its interval and the spread of its trials where it has those. */
export function measuredMarks(trace: Trace, column: string): Mark[] {
  const prefix = /^(.*)_(mean|rate)$/.exec(column)?.[1] ?? column;
  const beside = (row: Row, ...suffixes: string[]): (number | undefined)[] =>
    suffixes.map((suffix) => numberIn(row, `${prefix}_${suffix}`));
  const spreads = pointMarks(trace, (row) => {
    const [low, first, third, high] = beside(row, "least", "q1", "q3", "most");
    if (first === undefined || third === undefined) return undefined;
    return { role: "trials: range and quartiles", y: first, low, high, box: [first, third] };
  });
  const points = pointMarks(trace, (row) => {
    const y = numberIn(row, column);
    const [low, high] = beside(row, "ci_low", "ci_high");
    const isCalculated = /^(limit|lower_bound|fit|failure_bound)/.test(column);
    const role = isCalculated ? "calculated" : low === undefined ? "measured" : "measured, 95% interval";
    if (y === undefined) return undefined;
    const isLabelBelow = column === "load_mean" && Number(row.limit) > y;
    return { role, y, low, high: low === undefined ? undefined : high, label: labelFor(trace, y), isLabelBelow };
  });
  return [...spreads, ...points];
}

/** Any numeric column: its points, joined. */
export function plainDrawing(name: string, column: Column | undefined, log = false): Drawing {
  return {
    ordinate: { title: column?.label ?? name, log, most: column?.type === "fraction" ? 1 : undefined },
    marks: (trace) => [...lineMarks(trace, (row) => numberIn(row, name), "guide"), ...measuredMarks(trace, name)],
  };
}
