import { largest, sum } from "../../support/collections.js";
import { packLines } from "../../support/wording.js";
import { display } from "../rows/columns.js";
import { condense, type Field, foldIntervals, hiddenColumns, withoutSpares } from "../rows/condense.js";
import { forPeople, type OutputTable } from "../rows/output-table.js";

const GAP = "  ";
const SHORTEST_TEXT = 24;
/** --brief shows what a terminal of this width would. */
export const BRIEF_WIDTH = 80;

function widthOf(fields: Field[]): number {
  return sum(fields.map(({ width }) => width)) + GAP.length * (fields.length - 1);
}

function cut(text: string, width: number): string {
  return text.length > width ? `${text.slice(0, width - 1)}…` : text;
}

function wrap(parts: string[], gap: string, width: number): string {
  return packLines(parts, gap, width)
    .map((line) => `${cut(line, width)}\n`)
    .join("");
}

/** Narrows the table by steps that lose ever more, and stops when it fits. Returns undefined if it never does. */
export function narrowed(
  table: OutputTable,
  width: number,
): { shared: string[]; fields: Field[]; hidden: string[] } | undefined {
  let { shared, fields } = condense(table, false);
  if (widthOf(fields) > width && !table.isChosen) {
    ({ shared, fields } = condense(table, true));
    fields = foldIntervals(table, fields);
  }
  const all = fields;
  if (!table.isChosen) fields = withoutSpares(all, (some) => widthOf(some) <= width);
  const [longest] = fields.filter(({ isText }) => isText).sort((a, b) => b.width - a.width);
  const excess = widthOf(fields) - width;
  if (excess > 0 && (table.isChosen || !longest || longest.width - excess < SHORTEST_TEXT)) return undefined;
  if (excess > 0) longest.width -= excess;
  return { shared, fields, hidden: hiddenColumns(table, all, fields) };
}

/** Writes a line for each cell. This is the last resort, for rows that no table of this width can hold. */
function* records(table: OutputTable, width: number): Generator<string> {
  const { shared, fields } = condense(table, true);
  const indent = largest(fields.map(({ names }) => names[0].length)) + GAP.length;
  yield wrap(shared, GAP, width);
  for (const row of table.rows) {
    yield "\n";
    for (const {
      names: [name],
    } of fields) {
      const lines = wrap(display(table.columns[name], row[name]).split(" "), " ", Math.max(8, width - indent));
      if (lines.trim() !== "") yield name.padEnd(indent) + lines.replace(/\n(?=.)/g, "\n".padEnd(indent + 1));
    }
  }
}

/** Writes aligned columns for a terminal of the given width. Only a footer's lines can be longer. */
export function* text(table: OutputTable, terminalWidth = table.isBrief ? BRIEF_WIDTH : Infinity): Generator<string> {
  const shown = forPeople(table);
  yield* aligned(shown, terminalWidth);
  if (shown.footer?.length) yield `\n${shown.footer.join("\n")}\n`;
}

function* aligned(table: OutputTable, terminalWidth: number): Generator<string> {
  const { lead } = table;
  if (lead) yield `${wrap(lead.split(" "), " ", terminalWidth)}\n`;
  const fitted = narrowed(table, terminalWidth);
  if (!fitted) return yield* records(table, terminalWidth);
  const { shared, fields, hidden } = fitted;
  const line = (textOf: (field: Field) => string): string => {
    const cells = fields.map((field) =>
      cut(textOf(field), field.width)[field.isText ? "padEnd" : "padStart"](field.width),
    );
    return `${cells.join(GAP).trimEnd()}\n`;
  };
  if (shared.length > 0 && lead === undefined) yield `${wrap(shared, GAP, terminalWidth)}\n`;
  if (fields.length > 0) yield line(({ heading }) => heading);
  for (const row of fields.length > 0 ? table.rows : []) yield line((field) => field.textOf(row));
  if (shared.length > 0 && lead !== undefined) yield `\n${wrap(shared, GAP, terminalWidth)}`;
  const notice = `No room for ${hidden.join(", ")}. See --columns or --format csv.`;
  if (hidden.length > 0) yield `\n${wrap(notice.split(" "), " ", terminalWidth)}`;
}
