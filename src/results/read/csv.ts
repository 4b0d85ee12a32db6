import { FORMULA } from "../formats/csv.js";
import { firstHeader, hasRowNames, refuseRepeated } from "./header.js";
import { Records, type RecordTaker } from "./records.js";
import { columnName, countKnown, type Parser, type Sheet } from "./sheet.js";
import { fault } from "./source.js";

const DELIMITERS = [",", ";", "\t", "|", " "];

/**
 * The header is the first line that some delimiter splits into at least three of our column names, or failing that two.
 * A blank counts as a delimiter only between quoted names, as R writes them, since a title has blanks too.
 */
function findHeader(sheet: Sheet, lines: string[]): { index: number; delimiter: string } | undefined {
  const withKnown = (least: number): ReturnType<typeof findHeader> =>
    firstHeader(lines, DELIMITERS, (index, delimiter) => {
      const maySplit = delimiter !== " " || lines[index].startsWith('"');
      return maySplit && countKnown(sheet, lines[index].split(delimiter)) >= least ? { index, delimiter } : undefined;
    });
  return withKnown(3) ?? withKnown(2);
}

function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

class CsvParser implements Parser, RecordTaker {
  private readonly records: Records;
  private headings: string[] = [];
  /** The position of each known column in a row. */
  private columnIndexes: number[] = [];
  private width = 0;
  private isFirstRow = true;

  constructor(
    private readonly sheet: Sheet,
    delimiter: string,
    private toSkip: number,
  ) {
    this.records = new Records(sheet.name, delimiter, toSkip, this);
  }

  push(text: string): void {
    let start = 0;
    for (; this.toSkip > 0; this.toSkip--) start = text.indexOf("\n", start) + 1;
    this.records.push(text.slice(start));
  }

  end(): void {
    this.records.push("", true);
  }

  /** A row is recognised by the numbers in its columns d and k. */
  isRow(cells: string[]): boolean {
    const { headings, width } = this;
    // The first row may turn out to begin with one of R's row names, which shifts its cells by one.
    const shifts = this.isFirstRow ? [0, 1] : [0];
    const hasNumbers = (shift: number): boolean =>
      ["d", "k"].every((column) => /^\s*\d/.test(cells[headings.indexOf(column) + shift] ?? ""));
    return width > 0 && cells.length >= width && shifts.some(hasNumbers);
  }

  take(cells: string[], line: number): void {
    if (cells.every(isBlank)) return;
    // Files that were joined with cat repeat the header, perhaps with the further columns of a later release.
    if (this.headings.length === 0 || this.isHeader(cells)) {
      this.begin(cells.map(columnName), line);
      return;
    }
    if (this.isFirstRow && hasRowNames(this.headings, cells) && this.isShifted(cells))
      this.begin(["", ...this.headings], line - 1);
    this.isFirstRow = false;
    const { width, headings } = this;
    if (cells.length < width || (cells.length > headings.length && !cells.slice(headings.length).every(isBlank))) {
      const fix = "mend the row, and quote any cell that holds the delimiter";
      throw fault(this.sheet.name, line, `this row has ${cells.length} cells but the header has ${width}; ${fix}`);
    }
    const unguarded = (cell: string): string => (cell[0] === "'" && FORMULA.test(cell) ? cell.slice(1) : cell);
    this.sheet.record(
      this.columnIndexes.map((index) => unguarded(cells[index])),
      line,
    );
  }

  private isHeader(cells: string[]): boolean {
    const cell = cells[this.headings.indexOf("d")] ?? "";
    return cell > "9" || cell[0] === " " ? countKnown(this.sheet, cells) >= 3 : false;
  }

  /** Whether the variant, which is the one word in every row, stands one cell to the right of its heading. */
  private isShifted(cells: string[]): boolean {
    return /^[a-z]/i.test(cells[this.headings.indexOf("variant") + 1]);
  }

  private begin(headings: string[], line: number): void {
    const columns = headings.filter((heading) => Object.hasOwn(this.sheet.known, heading));
    refuseRepeated(columns, this.sheet.name, line);
    this.headings = headings;
    this.columnIndexes = columns.map((column) => headings.indexOf(column));
    this.width = headings.findLastIndex((heading) => heading !== "") + 1;
    this.isFirstRow = true;
    this.sheet.header(columns, line);
  }
}

export function csvParser(sheet: Sheet, head: string[]): Parser | undefined {
  const found = findHeader(sheet, head);
  return found && new CsvParser(sheet, found.delimiter, found.index);
}
