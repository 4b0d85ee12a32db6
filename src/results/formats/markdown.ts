import { display } from "../rows/columns.js";
import type { OutputTable } from "../rows/output-table.js";

export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]|~$]|(?<!\w)_|_(?!\w)/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replace(/\s*\n\s*/g, " ");
}

export function* markdown({ columns, rows }: OutputTable): Generator<string> {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  const entries = Object.entries(columns);
  yield line(Object.keys(columns));
  yield line(entries.map(([, { type }]) => (type === "text" ? "---" : "--:")));
  for (const row of rows) yield line(entries.map(([name, column]) => escapeMarkdown(display(column, row[name]))));
}
