// The one reader of results files.
import { FORMAT as JOURNAL_FORMAT } from "../../run/journal/format.js";
import type { Row } from "../table.js";
import { readRows } from "./cells.js";
import { parseCsv } from "./csv.js";
import { parseJson } from "./json.js";
import { fault } from "./sheet.js";
import { readText, sourceName } from "./source.js";
import { summarizeCosts, summarizeFailures, summarizeLoads } from "./trials.js";

export type ResultKind = "load" | "cost" | "failure" | "theory" | "fit" | "curve";

export interface Results {
  kind: ResultKind;
  rows: Row[];
}

interface Layout {
  kind: ResultKind;
  /** Columns that mark the layout. */
  marks: string[];
  /** Beside variant, d and k, the cells that every row has. */
  required: string[];
  summarize?: (rows: Row[]) => Row[];
}

/** The first that matches is the one. */
const LAYOUTS: Layout[] = [
  { kind: "load", marks: ["load_mean"], required: ["t", "load_mean"] },
  { kind: "cost", marks: ["trial", "probes_mean"], required: ["t", "load", "trial"], summarize: summarizeCosts },
  { kind: "cost", marks: ["probes_mean"], required: ["t", "load"] },
  { kind: "failure", marks: ["failed"], required: ["t", "items", "trial", "failed"], summarize: summarizeFailures },
  { kind: "failure", marks: ["failure_rate"], required: ["t", "items", "failure_rate", "failure_ci_high"] },
  { kind: "load", marks: ["trial"], required: ["t", "trial", "load"], summarize: summarizeLoads },
  // A summary whose load_mean was lost must not pass for theory or a curve.
  { kind: "load", marks: ["trials"], required: ["t", "load_mean"] },
  { kind: "fit", marks: ["a", "b", "c"], required: [] },
  { kind: "theory", marks: ["limit"], required: ["t", "limit"] },
  { kind: "curve", marks: ["fit"], required: ["t", "fit"] },
];

export function parseResults(name: string, text: string): Results {
  if (text.trim() === "") throw fault(name, 1, "there is nothing in it; give results saved with --format csv or json");
  if (text.startsWith(`{"format":"${JOURNAL_FORMAT}"`))
    throw fault(name, 1, "this is a journal; turn it into results with merge");
  const sheet = /^\s*(\{|\[\s*[{[\]])/.test(text) ? parseJson(name, text) : parseCsv(name, text);
  if (sheet.records.length === 0) throw fault(name, sheet.headerLine, "there are no rows; give a file with results");
  if (sheet.columns.includes("verdict"))
    throw fault(name, sheet.headerLine, "these are verdicts; give an experiment's CSV");
  const layout = LAYOUTS.find(({ marks }) => marks.every((column) => sheet.columns.includes(column))) ?? LAYOUTS[0];
  const required = ["variant", "d", "k", ...layout.required];
  const missing = required.find((column) => !sheet.columns.includes(column));
  if (missing)
    throw fault(name, sheet.headerLine, `there is no column ${missing}; restore it, or save the results again`);
  const rows = readRows(sheet, required, layout.kind === "curve");
  return { kind: layout.kind, rows: layout.summarize?.(rows) ?? rows };
}

/** `path` may be "-" for stdin. */
export async function readResults(path: string): Promise<Results> {
  return parseResults(sourceName(path), await readText(path));
}
