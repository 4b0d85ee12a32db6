import type { Columns } from "../rows/columns.js";
import type { Row } from "../rows/output-table.js";

/** How one kind of results file is recognised and checked. */
export interface Layout {
  /** A command that writes such files. */
  command: string;
  columns: Columns;
  /** A file with all of these columns has this layout, unless a layout with a higher rank or more marks fits too. */
  marks: string[];
  rank?: number;
  /** The columns that no row may leave empty, besides variant, d and k. */
  required: string[];
  /** This is set for a file with a row for each trial, and says how to summarise it. */
  trials?: {
    /** The columns that tell one summary row from another, besides the settings. */
    keys: string[];
    /** The column that is summarised. */
    value: string;
    summarize(values: Float64Array, settings: Row): Row;
  };
}

/** The contents of a results file. The rows are always a summary, even if the file lists single trials. */
export interface Results {
  command: string;
  rows: Row[];
  /** The name of the file. */
  name?: string;
}
