import { display } from "../rows/columns.js";
import type { Field } from "../rows/condense.js";
import { condense } from "../rows/condense.js";
import type { OutputTable, Row } from "../rows/output-table.js";
import { forPeople } from "../rows/output-table.js";
import { BRIEF_WIDTH, narrowed } from "./text.js";

export function escapeMarkdown(text: string): string {
  return text
    .replace(/[\\`*[\]|~$]|(?<!\w)_|_(?!\w)/g, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replace(/\s*\n\s*/g, " ");
}

function line(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |\n`;
}

function* tableOf(fields: Pick<Field, "heading" | "isText" | "textOf">[], rows: Iterable<Row>): Generator<string> {
  yield line(fields.map(({ heading }) => heading));
  yield line(fields.map(({ isText }) => (isText ? "---" : "--:")));
  for (const row of rows) yield line(fields.map(({ textOf }) => escapeMarkdown(textOf(row))));
}

/** The answer in words, the columns of a terminal, the settings that all rows share, and any lines to paste. */
function* brief(table: OutputTable): Generator<string> {
  const { shared, fields } = narrowed(table, BRIEF_WIDTH) ?? condense(table, true);
  if (table.lead) yield `${escapeMarkdown(table.lead)}\n\n`;
  if (fields.length > 0) yield* tableOf(fields, table.rows);
  if (shared.length > 0) yield `\n${escapeMarkdown(shared.join(", "))}\n`;
  if (table.footer?.length) yield `\n\`\`\`\n${table.footer.join("\n")}\n\`\`\`\n`;
}

export function markdown(table: OutputTable): Generator<string> {
  if (table.isBrief) return brief(forPeople(table));
  const fields = Object.entries(table.columns).map(([heading, column]) => ({
    heading,
    isText: column.type === "text",
    textOf: (row: Row) => display(column, row[heading]),
  }));
  return tableOf(fields, table.rows);
}
