import { sum } from "../../model/collections.js";
import { display } from "../columns.js";
import { condense } from "../condense.js";
import type { Table } from "../table.js";

const GAP = "  ";

/** Aligned columns for a terminal of the given width. */
export function* text(table: Table, terminalWidth = Infinity): Generator<string> {
  const { caption, widths } = condense(table);
  const { columns } = table;
  let hidden = 0;
  for (let spare = 1; spare < 20; spare++) {
    if (sum([...widths.values()]) + GAP.length * (widths.size - 1) <= terminalWidth) break;
    for (const name of Object.keys(columns)) if (columns[name].spare === spare && widths.delete(name)) hidden++;
  }
  const line = (cell: (column: string) => string): string => {
    const cells = [...widths].map(([name, width]) =>
      cell(name)[columns[name].type === "text" ? "padEnd" : "padStart"](width),
    );
    return `${cells.join(GAP).trimEnd()}\n`;
  };
  if (caption) yield `${caption}\n\n`;
  yield line((name) => name);
  for (const row of table.rows) yield line((name) => display(columns[name], row[name]));
  if (hidden > 0) yield `\n${hidden} more column${hidden > 1 ? "s" : ""} in a wider window, or with --format csv.\n`;
}
