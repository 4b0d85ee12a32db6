// What a question says about drawing its rows, and what the user may choose instead.
import type { Columns } from "../rows/columns.js";
import type { Row } from "../rows/table.js";
import type { Abscissa } from "./axes.js";
import type { Mark, Ordinate } from "./panel.js";

export interface Choices {
  x?: string;
  y?: string;
  series?: string[];
  title?: string;
}

/** The rows of one colour in one panel. */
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
  /** Beside the settings, the columns that tell rows apart. Of two that say the same, the earlier is used. */
  keys(rows: Row[]): string[];
  /** Settings that tell no rows apart here. */
  without?: string[];
  /** A measured column that goes along the horizontal axis, and what picks the colour where nothing varies. */
  usual?: { x: string; series: string };
  /** What goes along the horizontal axis, if it varies, before any other setting does. */
  across: string[];
  /** Readies the rows for drawing. The default is `asAsked`. */
  prepare?(rows: Row[]): Row[];
  /** For the column that was asked for, or with none the question's own. Undefined leaves it to the plain drawing. */
  drawing(y: string | undefined, rows: Row[]): Drawing | undefined;
}
