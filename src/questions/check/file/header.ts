// Finds the shape of a user's file from its first lines: the delimiter, the headings, and where the rows begin.

import { firstHeader, hasRowNames } from "../../../results/read/header.js";
import { Records } from "../../../results/read/records.js";
import { columnName } from "../../../results/read/sheet.js";
import { fault } from "../../../results/read/source.js";
import { groupBy } from "../../../support/collections.js";
import { type FileCall, unreadable } from "./call.js";
import { familiesAmong, isNumberedBucket, keyAmong } from "./column-names.js";
import { isNumeric, mayBeNumber, withHexPrefix } from "./numbers.js";

/** Where two delimiters fit equally well, the earlier one is taken. A blank stands for any run of blanks. */
export const DELIMITERS = ["\t", ";", "|", ",", " "];

export interface Header {
  delimiter: string;
  /** The number of lines up to the headings, or up to the last line of a title. */
  linesAbove: number;
  headings: string[] | undefined;
  /** The line above the rows looks like their header, but is not as wide, so it cannot say which column is which. */
  hasStrayHeadings?: boolean;
  /** The number of cells in a row. */
  width: number;
}

/** The first lines of a file, split at one delimiter. With --hex, their numbers have been given a 0x. */
interface Grid {
  delimiter: string;
  lines: string[][];
}

/** Markdown's rule under a header, and its code fence, count as blank too. */
export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => /^([\s:-]*|```\w*)$/.test(cell));
}

/** Such a line is a comment, unless it has the shape of a row. */
export function hasCommentMark(cells: string[]): boolean {
  return cells[0]?.trimStart().startsWith("#");
}

function isBlankOrComment(cells: string[]): boolean {
  return isBlank(cells) || hasCommentMark(cells);
}

/** A label ends in a colon or an equals sign, as `buckets:` does. */
export function isLabel(cell: string): boolean {
  return /[^\s:=]\s*[:=]$/.test(cell);
}

function hasTwoNumbers(cells: string[]): boolean {
  return cells.filter(isNumeric).length > 1;
}

function hasNumbersSideBySide(cells: string[]): boolean {
  return cells.some((cell, column) => isNumeric(cell) && isNumeric(cells[column + 1]));
}

/** Splits one line. A line that opens a quoted cell, and is no row by itself, has no cells. */
export function cellsOf(line: string, delimiter: string, isHex = false): string[] {
  let cells: string[] = [];
  const take = (found: string[]): void => {
    cells = found;
  };
  const taker = { take, isRow: hasTwoNumbers, allowsStrayQuotes: hasTwoNumbers };
  try {
    new Records("", delimiter, 0, taker).push(`${line}\n`, true);
  } catch {
    // A title may hold anything, and a damaged row is refused when it is read.
  }
  return cells.map((cell) => (isHex ? withHexPrefix(cell.trim()) : cell.trim()));
}

function widthOf(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** Finds a header that has two of bucket_1, bucket_2, … or the like, or the names that --buckets gives. */
function namedHeader(call: FileCall, lines: string[], index: number, delimiter: string): Header | undefined {
  const headings = cellsOf(lines[index].replace(/^\s*#\s*/, ""), delimiter).map(columnName);
  const asked = (call.buckets ?? []).filter((column) => !isNumeric(column)).map(columnName);
  const named = [...headings.keys()].filter((at) => isNumberedBucket(headings[at]) || asked.includes(headings[at]));
  if (named.length < 2) return undefined;
  const below = lines.slice(index + 1).map((line) => cellsOf(line, delimiter, call.hex));
  const first = below.find((cells) => !isBlankOrComment(cells));
  // A title or a comment can name the buckets too, but no row follows it. Hexadecimal that lacks --hex counts as a row.
  const isHeaderAgain = first?.map(columnName).some(isNumberedBucket) && !call.hex;
  if (first && !hasTwoNumbers(first) && (isHeaderAgain || !named.some((column) => mayBeNumber(first[column]))))
    return undefined;
  // R quotes its headings, which tells its row names from a row with a cell too many.
  const isFromR =
    lines[index].startsWith('"') &&
    first &&
    hasRowNames(headings.slice(0, widthOf(headings)), first.slice(0, widthOf(first)));
  const all = isFromR ? ["", ...headings] : headings;
  return { delimiter, linesAbove: index + 1, headings: all, width: widthOf(all) };
}

/** pandas heads columns that have no names with 0,1,…, after an empty cell if it writes its index. */
export function isNumberedHeader(cells: string[]): boolean {
  const own = cells.slice(Number(cells[0] === ""));
  return own.length > 1 && own.every((cell, column) => cell.replace(/^0x/, "") === `${column}`);
}

/** The most lines of one width that look like rows. Lines that begin with # count only if there are no others. */
function usualRows({ lines }: Grid, looksLikeRow: (cells: string[]) => boolean): string[][] {
  const all = lines.filter(looksLikeRow);
  const plain = all.filter((cells) => !hasCommentMark(cells));
  const byWidth = groupBy(plain.length > 0 ? plain : all, (cells) => `${widthOf(cells)}`);
  return byWidth.sort((a, b) => b.length - a.length)[0] ?? [];
}

/** Splits the lines at the delimiter that gives the most rows. Prose has numbers too, but seldom side by side. */
function bestGrid(lines: string[], delimiters: string[], isHex?: boolean): Grid & { rows: string[][] } {
  const grids = delimiters.map((delimiter) => ({
    delimiter,
    lines: lines.map((line) => cellsOf(line, delimiter, isHex)),
  }));
  const [sideBySide, apart] = [hasNumbersSideBySide, hasTwoNumbers].map((looksLikeRow) =>
    grids
      .map((grid) => ({ ...grid, rows: usualRows(grid, looksLikeRow) }))
      .reduce((best, grid) => (grid.rows.length > best.rows.length ? grid : best)),
  );
  return 2 * sideBySide.rows.length >= apart.rows.length ? sideBySide : apart;
}

/** Whether the first of `rows` only looks like one, since it begins in a way that none of the others does. */
function isAboveRows([first, ...others]: string[][], delimiter: string): boolean {
  if (others.length === 0) return false;
  if (isNumberedHeader(first)) return first[0] === "" ? others[0][0] !== "" : !others.some(([key]) => isNumeric(key));
  // Before a comma, a word with a colon is just a key that came from prose.
  return (
    delimiter.trim() === "" && isLabel(first[0]) && others.length > 1 && !others.slice(-2).some(([key]) => isLabel(key))
  );
}

/** Finds the rows by their shape alone. The line above them is their header if it is as wide. */
function headerByShape(call: FileCall, text: string[], delimiters: string[]): Header {
  const { delimiter, lines, rows } = bestGrid(text, delimiters, call.hex);
  if (!call.hex && bestGrid(text, delimiters, true).rows.length > 2 * rows.length + 1)
    throw fault(call.name, 1, "the numbers look hexadecimal, but have no 0x; add --hex");
  if (rows.length === 0) {
    if (text.join("").trim() === "")
      throw fault(call.name, 1, "there is nothing in it; give a row of bucket numbers for each item, such as 130,183");
    const fix = "give a row of bucket numbers for each item, such as 130,183";
    throw unreadable(call.name, 1, `found no row of two or more numbers; ${fix}`);
  }
  while (isAboveRows(rows, delimiter)) rows.shift();
  const [first] = rows;
  const width = widthOf(first);
  const above = lines.slice(0, lines.indexOf(first));
  const linesAbove = above.findLastIndex((cells) => !isBlankOrComment(cells)) + 1;
  const isDamagedRow = (cells: string[]): boolean =>
    !isBlankOrComment(cells) &&
    !isNumberedHeader(cells) &&
    !isLabel(cells[0]) &&
    (cells.every(isNumeric) || (delimiter !== " " && widthOf(cells) === width && cells.some(isNumeric)));
  const damaged = above.findIndex(isDamagedRow);
  if (damaged >= 0) {
    if (!call.hex && above[damaged].slice(1).map(withHexPrefix).every(isNumeric) && !above[damaged].every(isNumeric))
      throw fault(call.name, damaged + 1, "the numbers look hexadecimal, but have no 0x; add --hex");
    throw unreadable(
      call.name,
      damaged + 1,
      "this row lacks a number that the later ones have; mend it, begin it with #",
    );
  }
  const last = linesAbove > 0 ? cellsOf(text[linesAbove - 1], delimiter) : [];
  const isHeadings = widthOf(last) === width && (isNumberedHeader(last) || !last.some(isNumeric));
  const names = last.map(columnName);
  if (isHeadings) return { delimiter, linesAbove, headings: names, width };
  const hasStrayHeadings = keyAmong(names) !== undefined || familiesAmong(names, [...names.keys()]).length > 0;
  return { delimiter, linesAbove, headings: undefined, hasStrayHeadings, width };
}

export function findHeader(call: FileCall, lines: string[], delimiters: string[]): Header {
  const named = firstHeader(lines, delimiters, (index, delimiter) => namedHeader(call, lines, index, delimiter));
  return named ?? headerByShape(call, lines, delimiters);
}
