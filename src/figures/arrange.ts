// Splits rows into panels and coloured series, by whatever varies among them.

import { groupRows, labelOf, varies } from "../table/grouping.js";
import { SETTING_KEYS } from "../table/setting-columns.js";
import { numberIn, type Row } from "../table/table.js";
import { type Placement, placeBy } from "./axes.js";
import type { Mark, Role } from "./panel.js";

const MOST_COLOURS = 7;
const ALWAYS_IN_TITLE = ["d", "k", "t", "n", "load", "items", "max_kicks", "max_probes"];

export interface Frame {
  title: string;
  /** What runs along the horizontal axis. Undefined where the variants do. */
  xColumn: string | undefined;
  placement: Placement;
  series: { name: string; rows: Row[] }[];
}

/** `rows` are as asked. The first of `xChoices` that varies goes along the horizontal axis. */
export function arrange(rows: Row[], xChoices: string[], otherSettings: string[] = []): Frame[] {
  const xColumn = xChoices.find(
    (column) => varies(rows, column) && rows.every((row) => typeof row[column] === "number"),
  );
  const placement = placeBy(rows, xColumn);
  const settings = [...SETTING_KEYS, ...otherSettings].filter((column) => column !== xColumn && column !== "variant");
  const varying = settings.filter((column) => varies(rows, column));
  const finer = varying.filter((column) => column !== "d" && column !== "k");
  const colourFiner = xColumn !== undefined && groupRows(rows, ["variant", ...finer]).length <= MOST_COLOURS;
  const coloured = ["variant", ...(colourFiner ? finer : [])];
  const inTitle = settings.filter(
    (name) => !coloured.includes(name) && (varying.includes(name) || ALWAYS_IN_TITLE.includes(name)),
  );

  return groupRows(rows, inTitle).map((panelRows) => ({
    title: labelOf(panelRows[0], inTitle, ", "),
    xColumn,
    placement,
    series: groupRows(panelRows, coloured).map((some) => ({ name: labelOf(some[0], coloured, ", "), rows: some })),
  }));
}

/** A line through the rows that have this column, broken where a row stands apart. */
export function lineMarks({ placement }: Frame, series: string, rows: Row[], column: string, role: Role): Mark[] {
  return rows.flatMap((row, index): Mark[] => {
    const y = numberIn(row, column);
    const stroke = placement.stroke(row);
    if (y === undefined || (stroke && role === "guide")) return [];
    return (
      stroke?.map((x) => ({ series, role, x, y, piece: `apart ${index}` })) ?? [
        { series, role, x: placement.at(row), y },
      ]
    );
  });
}

/** A point with its interval for each row that has this column. The interval's columns begin with `prefix`. */
export function measuredMarks(frame: Frame, series: string, rows: Row[], column: string, prefix: string): Mark[] {
  return rows.flatMap((row): Mark[] => {
    const [y, low, high] = [column, `${prefix}_ci_low`, `${prefix}_ci_high`].map((name) => numberIn(row, name));
    if (y === undefined) return [];
    const label = frame.xColumn === undefined ? String(Number(y.toPrecision(4))) : undefined;
    return [{ series, role: "measured, 95% interval", x: frame.placement.at(row), y, low, high, label }];
  });
}
