// A program often prints words around its rows, such as "table is full after 150 items". These are skipped, unless
// they hold what could be an item.

import { isLabel } from "./header.js";
import type { RowLayout } from "./layout.js";
import type { Name } from "./names.js";
import { exactNumber, isNumeric, withHexPrefix } from "./numbers.js";
import { isTotalLabel } from "./totals.js";
import type { UserFile } from "./user-file.js";

/** This many keys are enough to show what kind the file's keys are. */
const SAMPLED_KEYS = 100;
/** These are how languages print a missing number. A row with one is damaged, and must not pass for a message. */
const MISSING = /\b(nan?|null|nil|none|undefined|inf(inity)?)\b/gi;
/** A count in a sentence, as in "1,500 items", is one number. */
const GROUPED_COUNT = /(?<![\d,])\d{1,3}([,\t]\d{3})+(?=\s\p{L})/gu;

function hasWord(cell: string): boolean {
  return /(?<![\p{L}\d])\p{L}{2,}(?![\p{L}\d])/u.test(cell.replace(MISSING, ""));
}

/** For a line that lacks the shape of a row, says whether it has words where a row has numbers, or only one cell. */
export function isProse(cells: string[], { numbers, width, delimiter }: RowLayout): boolean {
  const filled = cells.filter((cell) => cell.trim() !== "");
  if (filled.length === 1) return hasWord(filled[0]) && (cells.length < width || /\S\s+\S/.test(filled[0]));
  // Blanks divide any sentence, but only a row has just the right number of commas, with a number between them.
  if (delimiter !== " " && cells.length === width && numbers.some((column) => isNumeric(cells[column]))) return false;
  return cells.slice(Math.min(...numbers)).some(hasWord);
}

/** Whether the text has `count` numbers side by side, each of which could be a bucket from 0 to `most`. */
export function holdsItem(text: string, count: number, most: number, isHex = false): boolean {
  const words = text.replace(GROUPED_COUNT, "count").split(/[\s,;|[\](){}"']+|=|->/);
  let run = 0;
  for (const word of words.filter(Boolean)) {
    const value = exactNumber(isHex ? withHexPrefix(word) : word);
    run = typeof value === "bigint" && (most === Infinity || (value >= 0 && value <= most)) ? run + 1 : 0;
    if (run === count) return true;
  }
  return false;
}

function kindOfKey(key: string | null): string {
  return isNumeric(key ?? "") ? "number" : isLabel(key ?? "") ? "label" : "text";
}

/** A title or a closing message can have the shape of a row. Then only a key unlike all the others gives it away. */
export function oddEnd({ names, items }: UserFile): Name | undefined {
  if (items < 4) return undefined;
  const inner = names.of(Array.from({ length: Math.min(SAMPLED_KEYS, items - 2) }, (_, item) => item + 1));
  const usual = new Set(["number", ...inner.map(({ key }) => kindOfKey(key))]);
  return names.of([0, items - 1]).find(({ key }) => key && !usual.has(kindOfKey(key)) && !isTotalLabel(key));
}
