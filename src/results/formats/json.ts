import { completeRow, type OutputTable } from "../rows/output-table.js";

/** Writes an array of objects, one per line. */
export function* json({ columns, rows }: OutputTable): Generator<string> {
  const names = Object.keys(columns);
  let separator = "";
  yield "[";
  for (const row of rows) {
    yield `${separator}\n  ${JSON.stringify(completeRow(names, row))}`;
    separator = ",";
  }
  yield "\n]\n";
}
