import { CsvError, parse } from "csv-parse/sync";
import { fault } from "./source.js";

/** A quoted cell that is still open after this many characters is taken never to close. */
const LONGEST_QUOTE = 2 ** 18;

/** On short lines this is twice as fast as String.split, which leaves compiled code at each call. */
function splitAt(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; start = end + 1, end = line.indexOf(delimiter, start))
    cells.push(line.slice(start, end));
  cells.push(line.slice(start));
  return cells;
}

function plainCells(line: string, delimiter: string): string[] {
  return delimiter === " " ? line.trim().split(/\s+/) : splitAt(line, delimiter);
}

/** The receiver of a file's records. */
export interface RecordTaker {
  take(cells: string[], line: number): void;
  /** Whether the cells have the shape of a row. A quoted cell may span lines, but never hides such a line. */
  isRow(cells: string[]): boolean;
  /** Whether to accept a line whose quotation marks enclose no cell, and treat them as text. By default none is. */
  allowsStrayQuotes?(cells: string[]): boolean;
  /** A fast path for a line with no quotation marks. It returns true if it has dealt with the line. */
  takePlain?(text: string, start: number, end: number, line: number): boolean;
}

/** Why csv-parse was stopped at a record. */
interface Misquote {
  isOpen: boolean;
  /** The line that looks like a row and that the record would swallow, counted from the record's first line. */
  hiddenRow?: number;
}

/** Splits pieces of delimited text into records. A delimiter of " " stands for any run of blanks. */
export class Records {
  /** The end of the previous piece, if that ended within a quoted cell. */
  private unclosed = "";

  /** `line` is the number of lines above the first piece. */
  constructor(
    private readonly name: string,
    private readonly delimiter: string,
    private line: number,
    private readonly taker: RecordTaker,
  ) {}

  push(piece: string, isLast = false): void {
    let text = this.unclosed + piece;
    this.unclosed = "";
    for (let quote = text.indexOf('"'); quote >= 0; quote = text.indexOf('"')) {
      const start = text.lastIndexOf("\n", quote) + 1;
      this.pushPlain(text.slice(0, start));
      text = this.pushQuoted(text.slice(start), isLast);
    }
    this.pushPlain(text);
  }

  /** Text with no quotation mark needs no parser, and splitting it is ten times as fast. */
  private pushPlain(text: string): void {
    const { delimiter, taker } = this;
    for (let start = 0, end = text.indexOf("\n"); end >= 0; start = end + 1, end = text.indexOf("\n", start)) {
      this.line++;
      if (!taker.takePlain?.(text, start, end, this.line))
        taker.take(plainCells(text.slice(start, end), delimiter), this.line);
    }
  }

  /** Reads up to the first line with a stray quotation mark, and that line. Returns the text that is left. */
  private pushQuoted(text: string, isLast: boolean): string {
    const { length, misquote } = this.parseUntilMisquote(text);
    const rest = text.slice(length);
    if (!misquote) return "";
    if (misquote.isOpen && !isLast && rest.length < LONGEST_QUOTE) {
      this.unclosed = rest;
      return "";
    }
    const end = rest.indexOf("\n");
    const cells = plainCells(rest.slice(0, end), this.delimiter);
    this.line++;
    if (!this.taker.allowsStrayQuotes?.(cells)) {
      const cause = misquote.hiddenRow
        ? `a quotation mark opens a cell that would hide the row on line ${this.line + misquote.hiddenRow}`
        : "a quotation mark is misplaced or never closed";
      throw fault(this.name, this.line, `${cause}; mend that cell`);
    }
    this.taker.take(cells, this.line);
    return rest.slice(end + 1);
  }

  /** Takes records until one is misquoted. The `length` that is returned is that of the text that was taken. */
  private parseUntilMisquote(text: string): { length: number; misquote?: Misquote } {
    const { delimiter, taker } = this;
    const isBlanks = delimiter === " ";
    let length = 0;
    let misquote: Misquote | undefined;
    const onRecord = (record: string[]): null => {
      const cells = isBlanks ? record.filter(Boolean) : record;
      const lines = cells.reduce((count, cell) => count + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 1);
      let end = length;
      for (let line = 0; line < lines; line++) end = text.indexOf("\n", end) + 1;
      const hiddenRow = lines > 1 ? this.hiddenRow(cells, text.slice(length, end - 1).split("\n")) : undefined;
      if (hiddenRow !== undefined) {
        misquote = { isOpen: false, hiddenRow };
        throw misquote;
      }
      length = end;
      this.line += lines;
      taker.take(cells, this.line);
      return null;
    };
    try {
      parse(text, {
        ...(isBlanks ? { delimiter: [" ", "\t"] } : { delimiter, trim: true }),
        relax_quotes: taker.allowsStrayQuotes !== undefined,
        ...{ record_delimiter: "\n", relax_column_count: true, on_record: onRecord },
      });
    } catch (error) {
      if (error instanceof CsvError) misquote = { isOpen: error.code === "CSV_QUOTE_NOT_CLOSED" };
      else if (error !== misquote) throw error;
    }
    return { length, misquote };
  }

  /**
   * Finds a line that would be a row if the record's quotation marks were plain text. One such line rightly belongs to
   * the record: its first, if the cell that spans lines is the row's last, and otherwise its last.
   */
  private hiddenRow(cells: string[], lines: string[]): number | undefined {
    const { delimiter, taker } = this;
    const spanning = cells.findIndex((cell) => cell.includes("\n"));
    const own = taker.isRow(cells.slice(0, spanning + 1)) ? 0 : taker.isRow(cells) ? lines.length - 1 : -1;
    const isHidden = (index: number): boolean =>
      index !== own && taker.isRow(plainCells(lines[index].replaceAll('"', ""), delimiter));
    // If there is a choice, the message is more useful when it names a later line.
    return [...lines.keys()].slice(1).find(isHidden) ?? (isHidden(0) ? 0 : undefined);
  }
}
