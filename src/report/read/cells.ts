// From a sheet's raw cells to checked rows.
import { STRATEGIES } from "../../engine/strategies.js";
import { suggest } from "../../model/suggest.js";
import { plainSpelling, VARIANTS } from "../../model/variants.js";
import { COLUMNS, isText } from "../columns.js";
import type { Cell, Row } from "../table.js";
import { type DecimalMark, markShownBy, readNumber } from "./numbers.js";
import { fault, type Sheet } from "./sheet.js";

/** How R, pandas and spreadsheets write an empty cell. */
const EMPTY = /^(|na|n\/a|#n\/a|nan|null|none)$/i;
const CHOICES: Record<string, readonly string[]> = { variant: VARIANTS, strategy: STRATEGIES };
const POSITIVE = ["d", "k", "t", "n", "trials"];

/** A file has one decimal mark, which the first cell that allows only one gives away. */
function decimalMarkOf({ columns, records }: Sheet): DecimalMark | undefined {
  for (const { cells } of records) {
    for (const [index, cell] of cells.entries()) {
      const mark = typeof cell === "string" && !isText(columns[index]) && markShownBy(cell.trim());
      if (mark) return mark;
    }
  }
  return undefined;
}

function rangeComplaint(column: string, value: number, isCurve: boolean): string | undefined {
  const type = COLUMNS.get(column)?.type;
  if (!Number.isFinite(value)) return "is not a number; mend that cell";
  if (type === "fraction" && (value < 0 || value > 1)) return "is not from 0 to 1; write a percentage with its % sign";
  const least = POSITIVE.includes(column) ? 1 : 0;
  const mustBeWhole = !(isCurve && column === "t");
  if (type !== "count" || (value >= least && (Number.isInteger(value) || !mustBeWhole))) return undefined;
  return `is not a whole number from ${least} up; mend that cell`;
}

/** `required` cells may not be empty. On a curve, t need not be whole. */
export function readRows(sheet: Sheet, required: string[], isCurve: boolean): Row[] {
  const mark = decimalMarkOf(sheet);
  const readCell = (column: string, raw: string | number | null, line: number): Cell => {
    const text = String(raw ?? "").trim();
    const refuse = (complaint: string): never => {
      throw fault(sheet.name, line, `${column} ${JSON.stringify(text.slice(0, 40))} ${complaint}`);
    };
    if (isText(column) ? text === "" : EMPTY.test(text)) {
      return required.includes(column) ? refuse("is empty; fill it in, or remove the row") : null;
    }
    const choices = CHOICES[column];
    if (choices) {
      const spelling = plainSpelling(text);
      return choices.includes(spelling) ? spelling : refuse(`is unknown; ${suggest(spelling, choices)}`);
    }
    if (isText(column)) return text;
    if (column === "t" && text.toLowerCase() === "n") return "n";
    const value = typeof raw === "number" ? raw : readNumber(text, mark ?? ".");
    if (typeof raw === "string" && !Number.isNaN(readNumber(text, mark === "," ? "." : ","))) {
      if (Number.isNaN(value))
        refuse(`does not use "${mark}" for decimals as earlier cells do; use one mark throughout`);
      if (!mark && value !== readNumber(text, ","))
        refuse("could be a decimal or thousands; remove the digit grouping");
    }
    const complaint = rangeComplaint(column, value, isCurve);
    return complaint ? refuse(complaint) : value;
  };
  return sheet.records.map(({ line, cells }) =>
    Object.fromEntries(sheet.columns.map((column, index) => [column, readCell(column, cells[index], line)])),
  );
}
