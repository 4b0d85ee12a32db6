import { sum } from "../../model/collections.js";
import { display, isText } from "../columns.js";
import { condense } from "../condense.js";
import type { Table } from "../table.js";

const GAP = "  ";

/** What a narrow terminal does without, first to last. The two ends of a range go together. */
const EXPENDABLE = [
  ...["note", "section", "experiment", "limit_error", "lower_bound_tight", "load_min load_max", "a_se b_se c_se"],
  ...["probes_ci_low probes_ci_high", "load_ci_low load_ci_high", "load_reached", "probes_max", "probes_sd"],
  ...["pages_mean", "relation", "fit", "lower_bound"],
];

/** Aligned columns for a terminal of the given width. */
export function* text(table: Table, terminalWidth = Infinity): Generator<string> {
  const { caption, widths } = condense(table);
  let hidden = 0;
  for (const names of EXPENDABLE) {
    if (sum([...widths.values()]) + GAP.length * (widths.size - 1) <= terminalWidth) break;
    for (const name of names.split(" ")) if (widths.delete(name)) hidden++;
  }
  const line = (cell: (column: string) => string): string => {
    const cells = [...widths].map(([name, width]) => cell(name)[isText(name) ? "padEnd" : "padStart"](width));
    return `${cells.join(GAP).trimEnd()}\n`;
  };
  if (caption) yield `${caption}\n\n`;
  yield line((name) => name);
  for (const row of table.rows) yield line((name) => display(name, row[name]));
  if (hidden > 0) yield `\n${hidden} more column${hidden > 1 ? "s" : ""} in a wider window, or with --format csv.\n`;
}
