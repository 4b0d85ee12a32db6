import { CsvError, parse } from "csv-parse/sync";
import { fault } from "./source.js";

/** A quoted cell that has not closed within so many characters never will. */
const LONGEST_QUOTE = 2 ** 18;

/** String's own split leaves compiled code for each call, which on short lines takes twice as long. */
function splitAt(line: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end = line.indexOf(delimiter); end >= 0; start = end + 1, end = line.indexOf(delimiter, start))
    cells.push(line.slice(start, end));
  cells.push(line.slice(start));
  return cells;
}

/** A comment must not swallow the lines after it. */
function withoutOpenQuote(line: string): string {
  return line.split('"').length % 2 === 0 ? line.replaceAll('"', "”") : line;
}

/** Splits pieces of delimited text into records. A delimiter of " " stands for any run of blanks. */
export class Records {
  /** Text that ends within a quoted cell. */
  private unclosed = "";

  /** `line` is the number of lines above the first piece. With `isLoose`, a stray quotation mark is only text. */
  constructor(
    private readonly name: string,
    private readonly delimiter: string,
    private line: number,
    private readonly onRecord: (cells: string[], line: number) => void,
    private readonly isLoose = false,
    /** May deal with an unquoted line itself, and then returns true. */
    private readonly onLine?: (text: string, start: number, end: number, line: number) => boolean,
  ) {}

  push(piece: string, isLast = false): void {
    const text = this.unclosed + piece;
    this.unclosed = "";
    if (text.includes('"')) this.pushQuoted(text, isLast);
    else this.pushPlain(text);
  }

  /** Without a quotation mark there is nothing to parse, and splitting is ten times as fast. */
  private pushPlain(text: string): void {
    const { delimiter } = this;
    for (let start = 0, end = text.indexOf("\n"); end >= 0; start = end + 1, end = text.indexOf("\n", start)) {
      this.line++;
      if (this.onLine?.(text, start, end, this.line)) continue;
      const line = text.slice(start, end);
      this.onRecord(delimiter === " " ? line.trim().split(/\s+/) : splitAt(line, delimiter), this.line);
    }
  }

  private pushQuoted(text: string, isLast: boolean): void {
    const isBlanks = this.delimiter === " ";
    let parsed: { record: string[]; info: { lines: number } }[];
    try {
      parsed = parse(this.isLoose ? text.replace(/^#.*$/gm, withoutOpenQuote) : text, {
        ...(isBlanks ? { delimiter: [" ", "\t"] } : { delimiter: this.delimiter, trim: true }),
        relax_quotes: this.isLoose,
        ...{ record_delimiter: "\n", relax_column_count: true, info: true },
      }) as never;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const isOpen = error.code === "CSV_QUOTE_NOT_CLOSED";
      if (isOpen && !isLast && text.length < LONGEST_QUOTE) {
        this.unclosed = text;
        return;
      }
      const opening = text.split("\n").findIndex((line) => line.split('"').length % 2 === 0) + 1;
      const line = this.line + ((isOpen && opening) || Number(error.lines));
      throw fault(this.name, line, "a quotation mark is misplaced or never closed; mend that cell");
    }
    for (const { record, info } of parsed)
      this.onRecord(isBlanks ? record.filter(Boolean) : record, this.line + info.lines);
    this.line += text.split("\n").length - 1;
  }
}
