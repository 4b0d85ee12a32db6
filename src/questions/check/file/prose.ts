// A program often prints words around its rows, such as "table is full after 150 items".
import { type Header, isLabel } from "./header.js";
import type { Name } from "./names.js";
import { isNumeric } from "./numbers.js";
import { isTotalLabel } from "./totals.js";
import type { UserFile } from "./user-file.js";

/** So many keys show what kind the file's keys are of. */
const SAMPLED_KEYS = 100;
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

function kindOfKey(key: string | null): string {
  return isNumeric(key ?? "") ? "number" : isLabel(key ?? "") ? "label" : "text";
}

/** A title or a last message can have the shape of a row. It is then an item, and only its key gives it away. */
export function oddEnds({ names, items }: UserFile): Name[] {
  if (items < 4) return [];
  const inner = names.of(Array.from({ length: Math.min(SAMPLED_KEYS, items - 2) }, (_, item) => item + 1));
  const usual = new Set(["number", ...inner.map(({ key }) => kindOfKey(key))]);
  return names.of([0, items - 1]).filter(({ key }) => key && !usual.has(kindOfKey(key)) && !isTotalLabel(key));
}
