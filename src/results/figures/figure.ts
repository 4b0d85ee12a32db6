// What a question says about drawing its rows, and what the user may choose instead.
import type { Columns } from "../rows/columns.js";
import type { Row } from "../rows/output-table.js";
import type { Abscissa } from "./axes.js";
import type { Mark, Ordinate } from "./panel.js";

export interface Choices {
  x?: string;
  y?: string;
  series?: string[];
  title?: string;
  /** The printed width, in points. */
  width?: number;
}

/** A trace is the rows of one colour in one panel. */
export interface Trace {
  name: string;
  rows: Row[];
  x: string;
  abscissa: Abscissa;
}

/** The vertical axis, and the marks that a trace's rows make on it. */
export interface Drawing {
  ordinate: Ordinate;
  marks(trace: Trace): Mark[];
}

export interface Figure {
  columns: Columns;
  /** The columns that tell rows apart, besides the settings. Of two that say the same, the earlier is used. */
  keys(rows: Row[]): string[];
  /** The settings that tell no rows apart in this figure. */
  without?: string[];
  /** A measured column for the horizontal axis, and the column that picks the colour if nothing varies. */
  usual?: { x: string; series: string };
  /** The columns that are preferred for the horizontal axis, if they vary. */
  across: string[];
  /** Readies the rows for drawing. The default is `asAsked`. */
  prepare?(rows: Row[]): Row[];
  /** Draws the column `y`, or with none the question's usual one. Undefined leaves it to the plain drawing. */
  drawing(y: string | undefined, rows: Row[]): Drawing | undefined;
}
