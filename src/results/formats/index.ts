import type { OutputTable } from "../rows/output-table.js";
import { delimited } from "./csv.js";
import { json } from "./json.js";
import { latex } from "./latex.js";
import { markdown } from "./markdown.js";
import { text } from "./text.js";

export interface Format {
  name: string;
  extensions: string[];
  /** The format has a form for --brief, or is brief always. */
  canBeBrief?: true;
  render(table: OutputTable, terminalWidth?: number): Iterable<string>;
}

export const CSV: Format = { name: "csv", extensions: [".csv"], render: (table) => delimited(table, ",") };
export const TEXT: Format = { name: "table", extensions: [".txt"], canBeBrief: true, render: text };

export const FORMATS: Format[] = [
  TEXT,
  CSV,
  { name: "tsv", extensions: [".tsv"], render: (table) => delimited(table, "\t") },
  { name: "json", extensions: [".json"], render: json },
  { name: "markdown", extensions: [".md", ".markdown"], canBeBrief: true, render: markdown },
  { name: "latex", extensions: [".tex"], canBeBrief: true, render: latex },
];
