import { display, isText } from "../columns.js";
import type { Table } from "../table.js";

export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]|~$]|(?<!\w)_|_(?!\w)/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replace(/\s*\n\s*/g, " ");
}

export function* markdown({ columns, rows }: Table): Generator<string> {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |\n`;
  yield line(columns);
  yield line(columns.map((column) => (isText(column) ? "---" : "--:")));
  for (const row of rows) yield line(columns.map((column) => escapeMarkdown(display(column, row[column]))));
}
