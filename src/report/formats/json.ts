import type { Table } from "../table.js";

/** An array of objects, one a line. */
export function* json({ columns, rows }: Table): Generator<string> {
  let separator = "";
  yield "[";
  for (const row of rows) {
    yield `${separator}\n  ${JSON.stringify(Object.fromEntries(columns.map((column) => [column, row[column] ?? null])))}`;
    separator = ",";
  }
  yield "\n]\n";
}
