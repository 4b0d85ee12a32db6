// Finds, in the first lines of a user's file, where its rows begin and which columns may hold what.
import { firstHeader, hasRowNames, refuseRepeated } from "../../../results/read/header.js";
import { Records } from "../../../results/read/records.js";
import { columnName } from "../../../results/read/sheet.js";
import { fault } from "../../../results/read/source.js";
import { FILTER_COLUMNS } from "./filter-columns.js";
import { isNumeric } from "./numbers.js";

const DELIMITERS = ["\t", ";", "|", ",", " "];
export const NUMBERED = /^(bucket|slot|hash|index|b|h|i)_?(\d+)$/;

export interface Header {
  delimiter: string;
  /** The lines up to the headings, or up to the last line of a title. */
  linesAbove: number;
  headings: string[] | undefined;
  /** The columns of the numbers and of the key, and the cells that a row has. */
  numbers: number[];
  key: number | undefined;
  /** The last column of a key that takes several, as `user 7` does between blanks. */
  keyEnd?: number;
  width: number;
  /** Whether the header says that the numbers are slots. Undefined if no header names them. */
  hasSlots: boolean | undefined;
}

/** Also Markdown's rule under a header, and its fence. */
export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => /^([\s:-]*|```\w*)$/.test(cell));
}

/** A comment, unless it has the shape of a row. */
export function hasCommentMark(cells: string[]): boolean {
  return cells[0]?.trimStart().startsWith("#");
}

function isPassedOver(cells: string[]): boolean {
  return isBlank(cells) || hasCommentMark(cells);
}

function hasTwoNumbers(cells: string[]): boolean {
  return cells.filter(isNumeric).length > 1;
}

/** None for a line that opens a quoted cell and is no row by itself. */
export function cellsOf(line: string, delimiter: string): string[] {
  let cells: string[] = [];
  const take = (found: string[]): void => {
    cells = found;
  };
  try {
    new Records("", delimiter, 0, { take, isRow: hasTwoNumbers, allowsStrayQuotes: hasTwoNumbers }).push(
      `${line}\n`,
      true,
    );
  } catch {
    // A title may hold anything.
  }
  return cells.map((cell) => cell.trim());
}

function widthOf(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

function keyAmong(headings: string[]): number | undefined {
  return ["key", "item", "id"].map((name) => headings.indexOf(name)).find((column) => column >= 0);
}

/** The first lines of a file, and the one that is tried, with one of the delimiters. */
interface Attempt {
  name: string;
  lines: string[];
  index: number;
  delimiter: string;
}

function rowsBelow({ lines, index, delimiter }: Attempt): string[][] {
  return lines
    .slice(index + 1)
    .map((line) => cellsOf(line, delimiter))
    .filter((cells) => !isPassedOver(cells));
}

/** Two or more of bucket_1, bucket_2, …, or of the like. */
function named(attempt: Attempt): Header | undefined {
  const { name, lines, index, delimiter } = attempt;
  const headings = cellsOf(lines[index].replace(/^\s*#\s*/, ""), delimiter).map(columnName);
  const found = headings.map((heading) => NUMBERED.exec(heading));
  const family = ["bucket", "slot", "index", "b", "i", "hash", "h"].find(
    (stem) => found.filter((each) => each?.[1] === stem).length > 1,
  );
  if (!family) return undefined;
  const numbers = [...found.keys()]
    .filter((column) => found[column]?.[1] === family)
    .sort((a, b) => Number(found[a]?.[2]) - Number(found[b]?.[2]));
  const [first] = rowsBelow(attempt);
  // A title or a comment can name them too, but is not followed by such a row.
  if (first && !numbers.some((column) => isNumeric(first[column])) && !hasTwoNumbers(first)) return undefined;
  refuseRepeated(
    numbers.map((column) => headings[column]),
    name,
    index + 1,
  );
  // R quotes its headings, which tells its row names from a row with a cell too many.
  const isFromR =
    lines[index].startsWith('"') &&
    first &&
    hasRowNames(headings.slice(0, widthOf(headings)), first.slice(0, widthOf(first)));
  const all = isFromR ? ["", ...headings] : headings;
  return {
    delimiter,
    linesAbove: index + 1,
    headings: all,
    numbers: numbers.map((column) => column + all.length - headings.length),
    key: keyAmong(all),
    width: widthOf(all),
    hasSlots: family === "slot",
  };
}

/** 0,1,… is how pandas heads columns that have no names, after an empty cell if it writes its index. */
export function isNumberedHeader(cells: string[]): boolean {
  const own = cells.slice(Number(cells[0] === ""));
  return own.length > 1 && own.every((cell, column) => cell === `${column}`);
}

/** Such a header could also be a row, unless the rows below differ from it in kind. */
function headsRowsBelow(cells: string[], attempt: Attempt): boolean {
  if (!isNumberedHeader(cells)) return false;
  const below = rowsBelow(attempt);
  if (below.length === 0) return false;
  return cells[0] === "" ? below[0][0] !== "" : below.every((row) => !isNumeric(row[0]));
}

/** As `buckets:` is. */
export function isLabel(cell: string): boolean {
  return /[^\s:=]\s*[:=]$/.test(cell);
}

/**
 * Whether a line of words and numbers is a title, by its shape: it alone begins with a label, or it is wider than rows
 * that have no words, or the rows have another delimiter.
 */
function isTitle(attempt: Attempt): boolean {
  const { lines, index, delimiter } = attempt;
  const cells = cellsOf(lines[index], delimiter);
  if (cells.every(isNumeric) || isPassedOver(cells)) return false;
  const rowsWith = (other: string): string[][] => rowsBelow({ ...attempt, delimiter: other }).filter(hasTwoNumbers);
  const below = rowsWith(delimiter);
  // A title may have several such lines.
  const rows = below.slice(below.findIndex((row) => !isLabel(row[0])));
  // Before a comma, a word with a colon is a key from prose.
  const isLabelled = isLabel(cells[0]) && delimiter.trim() === "";
  if (rows.length > 1 && isLabelled && !rows.some((row) => isLabel(row[0]))) return true;
  if (rows.length > 1 && !isNumeric(cells[0]) && rows.every((row) => row.length < cells.length && row.every(isNumeric)))
    return true;
  const others = DELIMITERS.filter((other) => other !== " " && !hasTwoNumbers(cellsOf(lines[index], other)));
  return others.some((other) => rowsWith(other).length > below.length + 1);
}

/** Where a row's numbers begin: after a key, if it has one. pandas writes its index before the key. */
function afterOneKey(cells: string[]): number {
  return isNumeric(cells[0]) && isNumeric(cells[1]) ? 0 : isNumeric(cells[0]) ? 2 : 1;
}

/**
 * The first row: two or more numbers, perhaps after a key. The line above it may be a header in other words. With
 * `isAnyKey`, the key may begin with # or have several words.
 */
function bare(attempt: Attempt, isAnyKey = false): Header | undefined {
  const { name, lines, index, delimiter } = attempt;
  const cells = cellsOf(lines[index], delimiter);
  const start = isAnyKey
    ? cells.findIndex((cell, at) => isNumeric(cell) && isNumeric(cells[at + 1]))
    : afterOneKey(cells);
  if (!isNumeric(cells[start]) || !isNumeric(cells[start + 1])) return undefined;
  if ((hasCommentMark(cells) && !isAnyKey) || headsRowsBelow(cells, attempt) || isTitle(attempt)) return undefined;
  const above = lines.slice(0, index).map((line) => cellsOf(line, delimiter));
  const isAboveRows = (other: string[], at: number): boolean => headsRowsBelow(other, { ...attempt, index: at });
  const isTitleAt = (other: string[], at: number): boolean =>
    hasTwoNumbers(other) && !isAboveRows(other, at) && isTitle({ ...attempt, index: at });
  const linesAbove = above.findLastIndex((other) => !isPassedOver(other)) + 1;
  const heading = above[linesAbove - 1];
  const isHeading = heading && widthOf(heading) === widthOf(cells) && !isTitleAt(heading, linesAbove - 1);
  const headings = isHeading ? heading.map(columnName) : undefined;
  const isWorded = start > 1 && headings?.[0] !== "";
  // Prose has numbers too, but no second line like it.
  if (isWorded && !(isAnyKey && rowsBelow(attempt)[0]?.length === cells.length)) return undefined;
  const broken = above.findIndex(
    (other, at) =>
      !isPassedOver(other) &&
      !isAboveRows(other, at) &&
      (isNumeric(other[start]) || (delimiter !== " " && isNumeric(other[start + 1]))) &&
      (widthOf(other) === widthOf(cells) || other.every(isNumeric)) &&
      !isTitleAt(other, at),
  );
  if (broken >= 0)
    throw fault(name, broken + 1, "this row lacks a number that the later ones have; mend it, or begin it with #");
  const namedKey = headings && keyAmong(headings);
  const key = namedKey ?? (isWorded ? 0 : start > 0 && cells[start - 1] !== "" ? start - 1 : undefined);
  const keyEnd = isWorded && namedKey === undefined ? start - 1 : undefined;
  const end = cells.findIndex((cell, column) => column > start && column !== key && !isNumeric(cell));
  const numbers = [...cells.keys()]
    .slice(start, end < 0 ? undefined : end)
    .filter((column) => column !== key && !(headings && ["", ...FILTER_COLUMNS].includes(headings[column])));
  return { delimiter, linesAbove, headings, numbers, key, keyEnd, width: widthOf(cells), hasSlots: undefined };
}

export function findHeader(name: string, lines: string[]): Header {
  // Last, since a comment or a title would pass for such a row.
  const withAnyKey = (attempt: Attempt): Header | undefined => bare(attempt, true);
  for (const find of [named, bare, withAnyKey]) {
    const header = firstHeader(lines, DELIMITERS, (index, delimiter) => find({ name, lines, index, delimiter }));
    if (header) return header;
  }
  const what = lines.join("").trim() === "" ? "there is nothing in it" : "found no row of two or more numbers";
  throw fault(name, 1, `${what}; give a row of bucket numbers for each item, such as 130,183`);
}
