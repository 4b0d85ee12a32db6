// The one reader of results files.

import { FORMAT as JOURNAL_FORMAT } from "../run/journal/format.js";
import { readRows } from "./cells.js";
import { parseCsv } from "./csv.js";
import { parseJson } from "./json.js";
import type { Layout, Results } from "./layout.js";
import { fault } from "./sheet.js";
import { readText, sourceName } from "./source.js";
import { summarizeTrials } from "./trials.js";

export function parseResults(name: string, text: string, layouts: Layout[]): Results {
  const known = Object.assign({ verdict: { type: "text" } }, ...layouts.toReversed().map(({ columns }) => columns));
  if (text.trim() === "") throw fault(name, 1, "there is nothing in it; give results saved with --format csv or json");
  if (text.startsWith(`{"format":"${JOURNAL_FORMAT}"`))
    throw fault(name, 1, "this is a journal; turn it into results with merge");
  const sheet = /^\s*(\{|\[\s*[{[\]])/.test(text) ? parseJson(name, text, known) : parseCsv(name, text, known);
  if (sheet.records.length === 0) throw fault(name, sheet.headerLine, "there are no rows; give a file with results");
  if (sheet.columns.includes("verdict"))
    throw fault(name, sheet.headerLine, "these are verdicts; give an experiment's CSV");
  const ranked = layouts.toSorted((a, b) => (b.rank ?? 0) - (a.rank ?? 0) || b.marks.length - a.marks.length);
  const layout = ranked.find(({ marks }) => marks.every((column) => sheet.columns.includes(column))) ?? ranked[0];
  const required = ["variant", "d", "k", ...layout.required];
  const missing = required.find((column) => !sheet.columns.includes(column));
  if (missing)
    throw fault(name, sheet.headerLine, `there is no column ${missing}; restore it, or save the results again`);
  const rows = readRows(sheet, required, { ...known, ...layout.columns });
  return { command: layout.command, rows: layout.trials ? summarizeTrials(rows, layout.trials) : rows };
}

/** `path` may be "-" for stdin. */
export async function readResults(path: string, layouts: Layout[]): Promise<Results> {
  return parseResults(sourceName(path), await readText(path), layouts);
}
