import { sum } from "../../model/collections.js";
import { display, isText } from "../columns.js";
import { condense } from "../condense.js";
import type { Table } from "../table.js";

const GAP = "  ";

/** What a narrow terminal does without, first to last. */
const EXPENDABLE = [
  ...["note", "section", "experiment", "limit_error", "lower_bound_tight", "load_min", "load_max", "probes_ci_low"],
  ...["probes_ci_high", "load_ci_low", "load_ci_high", "load_reached", "probes_max", "probes_sd", "pages_mean"],
  ...["a_se", "b_se", "c_se", "tolerance", "fit", "lower_bound"],
];

/** Aligned columns for a terminal of the given width. */
export function* text(table: Table, terminalWidth = Infinity): Generator<string> {
  const { caption, widths } = condense(table);
  const hidden: string[] = [];
  for (const name of EXPENDABLE) {
    const fits = sum([...widths.values()]) + GAP.length * (widths.size - 1) <= terminalWidth;
    const isHalfAnInterval = name.endsWith("_ci_high") && hidden.includes(name.replace("high", "low"));
    if ((!fits || isHalfAnInterval) && widths.delete(name)) hidden.push(name);
  }
  const line = (cell: (column: string) => string): string => {
    const cells = [...widths].map(([name, width]) => cell(name)[isText(name) ? "padEnd" : "padStart"](width));
    return `${cells.join(GAP).trimEnd()}\n`;
  };
  if (caption) yield `${caption}\n\n`;
  yield line((name) => name);
  for (const row of table.rows) yield line((name) => display(name, row[name]));
  if (hidden.length > 0)
    yield `\n${hidden.length} more in a wider window, or with --format csv.\n`.replace(
      " more",
      hidden.length > 1 ? " more columns" : " more column",
    );
}
