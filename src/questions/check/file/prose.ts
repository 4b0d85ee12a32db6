// A program often ends its rows with a message, such as "table is full after 150 items".
import type { Header } from "./header.js";
import { isNumeric } from "./numbers.js";

/** How languages print a number that is missing. A row with one is damaged, and must not pass for a message. */
const MISSING = /\b(nan?|null|nil|none|undefined|inf(inity)?)\b/gi;

function hasWord(cell: string): boolean {
  return /(?<![\p{L}\d])\p{L}{2,}(?![\p{L}\d])/u.test(cell.replace(MISSING, ""));
}

/** For a line that has not the shape of a row: whether it has words where a row has its numbers, or only one cell. */
export function isProse(cells: string[], { numbers, width, delimiter }: Header): boolean {
  const filled = cells.filter((cell) => cell.trim() !== "");
  if (filled.length === 1) return hasWord(filled[0]) && (cells.length < width || /\S\s+\S/.test(filled[0]));
  // Blanks divide any sentence, but only a row has just so many commas with a number between them.
  if (delimiter !== " " && cells.length === width && numbers.some((column) => isNumeric(cells[column]))) return false;
  return cells.slice(Math.min(...numbers)).some(hasWord);
}
