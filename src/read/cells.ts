// From a sheet's raw cells to checked rows.
import { suggest } from "../model/suggest.js";
import { plainSpelling } from "../model/variants.js";
import type { Cell } from "../table/cells.js";
import type { Column, Columns } from "../table/columns.js";
import type { Row } from "../table/table.js";
import { type DecimalMark, markShownBy, readNumber } from "./numbers.js";
import { fault, type Sheet } from "./sheet.js";

/** How R, pandas and spreadsheets write an empty cell. */
const EMPTY = /^(|na|n\/a|#n\/a|nan|null|none)$/i;

/** A file has one decimal mark, which the first cell that allows only one gives away. */
function decimalMarkOf({ columns, records }: Sheet, known: Columns): DecimalMark | undefined {
  for (const { cells } of records) {
    for (const [index, cell] of cells.entries()) {
      const mark = typeof cell === "string" && known[columns[index]].type !== "text" && markShownBy(cell.trim());
      if (mark) return mark;
    }
  }
  return undefined;
}

function rangeComplaint({ type, least = 0 }: Column, value: number): string | undefined {
  if (!Number.isFinite(value)) return "is not a number; mend that cell";
  if (type === "fraction" && (value < 0 || value > 1)) return "is not from 0 to 1; write a percentage with its % sign";
  if (type !== "count" || (value >= least && Number.isInteger(value))) return undefined;
  return `is not a whole number from ${least} up; mend that cell`;
}

/** `required` cells may not be empty. On a curve, t need not be whole. */
export function readRows(sheet: Sheet, required: string[], known: Columns): Row[] {
  const mark = decimalMarkOf(sheet, known);
  const readCell = (column: string, raw: string | number | null, line: number): Cell => {
    const text = String(raw ?? "").trim();
    const refuse = (complaint: string): never => {
      throw fault(sheet.name, line, `${column} ${JSON.stringify(text.slice(0, 40))} ${complaint}`);
    };
    if (known[column].type === "text" ? text === "" : EMPTY.test(text)) {
      return required.includes(column) ? refuse("is empty; fill it in, or remove the row") : null;
    }
    const choices = known[column].choices;
    if (choices) {
      const spelling = plainSpelling(text);
      return choices.includes(spelling) ? spelling : refuse(`is unknown; ${suggest(spelling, choices)}`);
    }
    if (known[column].type === "text") return text;
    if (column === "t" && text.toLowerCase() === "n") return "n";
    const value = typeof raw === "number" ? raw : readNumber(text, mark ?? ".");
    if (typeof raw === "string" && !Number.isNaN(readNumber(text, mark === "," ? "." : ","))) {
      if (Number.isNaN(value))
        refuse(`does not use "${mark}" for decimals as earlier cells do; use one mark throughout`);
      if (!mark && value !== readNumber(text, ","))
        refuse("could be a decimal or thousands; remove the digit grouping");
    }
    const complaint = rangeComplaint(known[column], value);
    return complaint ? refuse(complaint) : value;
  };
  return sheet.records.map(({ line, cells }) =>
    Object.fromEntries(sheet.columns.map((column, index) => [column, readCell(column, cells[index], line)])),
  );
}
