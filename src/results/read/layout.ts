import type { Columns } from "../rows/columns.js";
import type { Row } from "../rows/table.js";

/** How one kind of results file is recognised and checked. */
export interface Layout {
  /** A command that writes it. */
  command: string;
  columns: Columns;
  /** A file with all of these columns is of this layout, unless one with more marks or a higher rank fits too. */
  marks: string[];
  rank?: number;
  /** Beside variant, d and k, the cells that every row has. */
  required: string[];
  /** For a file with a row for each trial. */
  trials?: {
    /** Beside the settings, the columns that tell one summary row from another. */
    keys: string[];
    /** The column that is summarised. */
    value: string;
    summarize(values: Float64Array, settings: Row): Row;
  };
}

/** Always a summary, also of a file of single trials. */
export interface Results {
  command: string;
  rows: Row[];
  /** Of their file. */
  name?: string;
}
