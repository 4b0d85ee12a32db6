// Finds, in the first lines of a user's file, where its rows begin and which cells hold what.
import { Records } from "../../../read/records.js";
import { columnName } from "../../../read/sheet.js";
import { fault } from "../../../read/source.js";

const DELIMITERS = ["\t", ";", "|", ",", " "];
const NUMBERED = /^(bucket|slot|hash|index|b|h|i)_?(\d+)$/;
/** Anything that was meant for a number, so that a wrong one is refused and never taken for a title. */
const NUMERIC = /^[-−+]?(0x[\da-f]*|[\d.,' ’]*\d[\d.,]*(e[-+]?\d+)?)$/i;

export interface Header {
  delimiter: string;
  /** The lines above the first row. */
  linesAbove: number;
  headings: string[] | undefined;
  /** The places of the numbers and of the key, and the cells that a row has. */
  numbers: number[];
  key: number | undefined;
  width: number;
  /** Whether the header says that the numbers are slots. Undefined if no header names them. */
  hasSlots: boolean | undefined;
}

export function isIgnored(cells: string[]): boolean {
  return cells[0]?.trimStart().startsWith("#") || cells.every((cell) => /^[\s:-]*$/.test(cell));
}

function cellsOf(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  try {
    new Records("", delimiter, 0, (found) => cells.push(...found), true).push(`${line}\n`, true);
  } catch {
    // A title may hold anything.
  }
  return cells.map((cell) => cell.trim());
}

function widthOf(cells: string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

function keyAmong(headings: string[]): number | undefined {
  return ["key", "item"].map((name) => headings.indexOf(name)).find((place) => place >= 0);
}

/** Two or more of bucket_1, bucket_2, …, or of the like. */
function named(name: string, lines: string[], index: number, delimiter: string): Header | undefined {
  const headings = cellsOf(lines[index].replace(/^\s*#\s*/, ""), delimiter).map(columnName);
  const found = headings.map((heading) => NUMBERED.exec(heading));
  const family = ["bucket", "slot", "index", "b", "i", "hash", "h"].find(
    (stem) => found.filter((each) => each?.[1] === stem).length > 1,
  );
  if (!family) return undefined;
  const numbers = [...found.keys()]
    .filter((place) => found[place]?.[1] === family)
    .sort((a, b) => Number(found[a]?.[2]) - Number(found[b]?.[2]));
  const first = lines
    .slice(index + 1)
    .map((line) => cellsOf(line, delimiter))
    .find((cells) => !isIgnored(cells));
  // A title or a comment can name them too, but is not followed by such a row.
  if (
    first &&
    !numbers.some((place) => NUMERIC.test(first[place] ?? "")) &&
    first.filter((cell) => NUMERIC.test(cell)).length < 2
  )
    return undefined;
  const twice = numbers.find((place, at) => at > 0 && found[place]?.[2] === found[numbers[at - 1]]?.[2]);
  if (twice !== undefined)
    throw fault(name, index + 1, `there are two columns named ${headings[twice]}; rename or remove one`);
  // R heads no column of row names, and quotes both.
  const hasRowNames = lines[index].startsWith('"') && first?.[0] === "1" && widthOf(first) === widthOf(headings) + 1;
  const all = hasRowNames ? ["", ...headings] : headings;
  const places = numbers.map((place) => place + all.length - headings.length);
  return {
    delimiter,
    linesAbove: index + 1,
    headings: all,
    numbers: places,
    key: keyAmong(all),
    width: widthOf(all),
    hasSlots: family === "slot",
  };
}

/** The first row: two or more numbers, perhaps after a key. The line above it may be a header in other words. */
function bare(name: string, lines: string[], index: number, delimiter: string): Header | undefined {
  const cells = cellsOf(lines[index], delimiter);
  const start = NUMERIC.test(cells[0] ?? "") ? 0 : 1;
  const isNumber = (cell = ""): boolean => NUMERIC.test(cell);
  if (isIgnored(cells) || !isNumber(cells[start]) || !isNumber(cells[start + 1])) return undefined;
  const above = lines.slice(0, index).map((line) => cellsOf(line, delimiter));
  const broken = above.findIndex(
    (other) =>
      !isIgnored(other) && isNumber(other[start]) && (widthOf(other) === widthOf(cells) || other.every(isNumber)),
  );
  if (broken >= 0)
    throw fault(name, broken + 1, "this row lacks a number that the later ones have; mend it, or begin it with #");
  const heading = above.findLast((other) => !isIgnored(other));
  const headings = heading && widthOf(heading) === widthOf(cells) ? heading.map(columnName) : undefined;
  const key = (headings && keyAmong(headings)) ?? (start === 1 && cells[0] !== "" ? 0 : undefined);
  const end = cells.findIndex((cell, place) => place > start && place !== key && !isNumber(cell));
  const numbers = [...cells.keys()]
    .slice(start, end < 0 ? undefined : end)
    .filter((place) => place !== key && headings?.[place] !== "");
  return { delimiter, linesAbove: index, headings, numbers, key, width: widthOf(cells), hasSlots: undefined };
}

export function findHeader(name: string, lines: string[]): Header {
  for (const find of [named, bare]) {
    for (const index of lines.keys()) {
      for (const delimiter of DELIMITERS) {
        const header = (delimiter === " " || lines[index].includes(delimiter)) && find(name, lines, index, delimiter);
        if (header) return header;
      }
    }
  }
  const what = lines.join("").trim() === "" ? "there is nothing in it" : "found no row of two or more numbers";
  throw fault(name, 1, `${what}; give a row of bucket numbers for each item, such as 130,183`);
}
