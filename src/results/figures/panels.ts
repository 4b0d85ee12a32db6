// Turns results into the panels of one figure.

import { isModule, moduleStem } from "../../model/module-names.js";
import { SETTING_NAMES } from "../../model/settings.js";
import { groupBy } from "../../support/collections.js";
import { UsageError } from "../../support/errors.js";
import { packLines } from "../../support/wording.js";
import { asAsked, groupRows, labelOf, varies } from "../rows/grouping.js";
import { numberIn, type Row } from "../rows/output-table.js";
import { isAtDefault, SETTING_KEYS } from "../rows/setting-columns.js";
import { type Arrangement, arrange, checkColumn } from "./arrange.js";
import { abscissaFor, LOG_SPAN, numbersIn } from "./axes.js";
import type { Choices, Drawing, Figure } from "./figure.js";
import { plainDrawing } from "./marks.js";
import type { Ordinate, Panel } from "./panel.js";
import { withScales } from "./scales.js";

const MOST_PANELS = 24;
const TITLE_WIDTH = 60;
const NOTHING = "there is nothing to draw, since no row has a result; see the notes in them";
/** A panel's title names these settings even at their defaults. */
const ALWAYS_NAMED = ["variant", "d", "k", "t", "n", "strategy"];

export interface Drawn {
  figure: Figure;
  rows: Row[];
  /** The name of the file or experiment that the rows come from. */
  name?: string;
}

function drawingOf(figure: Figure, rows: Row[], y: string | undefined): Drawing {
  const numeric = Object.keys(rows.reduce((all, row) => Object.assign(all, row), {})).filter((name) =>
    rows.some((row) => typeof row[name] === "number"),
  );
  if (y !== undefined) checkColumn("--y", y, numeric);
  return figure.drawing(y, rows) ?? plainDrawing(`${y}`, figure.columns[`${y}`]);
}

/** A panel's title says what all its rows share, where that is worth saying. */
function titleOf(rows: Row[], { x, series, keys }: Arrangement, everyRow: Row[]): string[] {
  const isWorthSaying = (key: string): boolean => {
    const setting = SETTING_NAMES[SETTING_KEYS.indexOf(key)];
    if (["seed", "window", "method"].includes(key))
      return (
        varies(
          everyRow.filter((row) => key in row),
          key,
        ) || rows[0][key] === "all"
      );
    return !setting || ALWAYS_NAMED.includes(key) || !isAtDefault(rows[0], setting) || varies(everyRow, key);
  };
  const said = keys.filter((key) => key !== x && !series.includes(key) && !varies(rows, key) && isWorthSaying(key));
  const parts = said.map((key) => labelOf(rows[0], [key]).slice(0, TITLE_WIDTH - 2)).filter(Boolean);
  return parts.length > 0 ? packLines(parts, ", ", TITLE_WIDTH) : [""];
}

/** Files of one row each, from one question, are there to be compared, and so share a panel. */
function joined(results: Drawn[]): Drawn[] {
  const [{ figure }] = results;
  const rows = results.flatMap((each) => each.rows);
  const isOneEach = results.every((each) => each.figure === figure && each.rows.length === 1);
  const keys = [...SETTING_KEYS, ...figure.keys(rows)];
  return isOneEach && groupRows(rows, keys).length === rows.length ? [{ figure, rows }] : results;
}

/** Beside a log scale, a column that spans as wide a range takes one too, so that a proportion is a straight line. */
function alsoLog(ordinate: Ordinate, y: string | undefined, rows: Row[]): Ordinate {
  const values = y === undefined ? [] : numbersIn(rows, y);
  return values[0] > 0 && values[values.length - 1] >= LOG_SPAN * values[0] ? { ...ordinate, log: true } : ordinate;
}

/** If one number picks the colour, this is its value, which a ramp of colours must follow. */
function rankOf(row: Row, series: string[]): number {
  return series.length === 1 ? Math.min(Number.MAX_VALUE, numberIn(row, series[0]) ?? Infinity) : 0;
}

/** A module's digest would clutter a legend, so it is shown only where it tells two versions of the module apart. */
function withoutDigests(rows: Row[]): Row[] {
  const plain = rows.map((row) => ({ ...row }));
  for (const column of ["variant", "strategy"]) {
    for (const alike of groupBy(plain, (row) => `${moduleStem(row[column])}`))
      if (isModule(alike[0][column]) && !varies(alike, column))
        for (const row of alike) row[column] = moduleStem(row[column]);
  }
  return plain;
}

export function panelsOf(results: Drawn[], choices: Choices): Panel[] {
  const arranged = joined(results).map(({ figure, rows: given, name }) => {
    const rows = withoutDigests((figure.prepare ?? asAsked)(given));
    if (rows.length === 0) throw new UsageError(NOTHING);
    return {
      figure,
      rows,
      name,
      arrangement: arrange(rows, figure, choices),
      drawing: drawingOf(figure, rows, choices.y),
    };
  });
  const isNamed = arranged.length > 1;
  const everyRow = arranged.flatMap(({ rows }) => rows);
  const panels = arranged.flatMap(({ figure, rows, name, arrangement, drawing }): Panel<Ordinate>[] => {
    const { x, series, panels: split } = arrangement;
    const onThisAxis = arranged.filter((other) => other.arrangement.x === x).flatMap((other) => other.rows);
    const abscissa = abscissaFor(onThisAxis, x, figure.columns[x]);
    return groupRows(rows, split).map((own) => ({
      title: [
        ...(isNamed && name ? packLines(name.split(" "), " ", TITLE_WIDTH) : []),
        ...titleOf(own, arrangement, everyRow),
      ],
      x: abscissa.axis,
      y: abscissa.axis.log ? alsoLog(drawing.ordinate, choices.y, rows) : drawing.ordinate,
      marks: groupRows(own, series).flatMap((some) =>
        drawing
          .marks({ name: labelOf(some[0], series, ", ") || `no ${series.join(", ")}`, rows: some, x, abscissa })
          .map((mark) => ({ ...mark, rank: rankOf(some[0], series) })),
      ),
    }));
  });
  if (!panels.some(({ marks }) => marks.some(({ role }) => role !== "load not reached"))) {
    throw new UsageError(NOTHING);
  }
  if (panels.length > MOST_PANELS) {
    throw new UsageError(
      `the figure would have ${panels.length} panels, past the limit of ${MOST_PANELS}; plot fewer rows, or name more --series`,
    );
  }
  return withScales(panels.filter(({ marks }) => marks.length > 0));
}
