import { stringify } from "csv-stringify/sync";
import { type Cell, plainDecimal } from "../rows/cells.js";
import type { OutputTable } from "../rows/output-table.js";

const ROWS_PER_CHUNK = 1000;

/** Text that a spreadsheet would run as a formula. Apostrophes count, so that the guard can always be undone. */
export const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

function spell(cell: Cell | undefined): string {
  if (typeof cell === "number") return plainDecimal(cell);
  return cell && FORMULA.test(cell) ? `'${cell}` : (cell ?? "");
}

export function* delimited({ columns, rows }: OutputTable, delimiter: string): Generator<string> {
  // Some spreadsheets split on semicolons and tabs too, which would expose a formula in the middle of a cell.
  const options = { delimiter, quoted_match: /[;\t\r]/ };
  const names = Object.keys(columns);
  let records = [names];
  for (const row of rows) {
    if (records.push(names.map((column) => spell(row[column]))) < ROWS_PER_CHUNK) continue;
    yield stringify(records, options);
    records = [];
  }
  yield stringify(records, options);
}
