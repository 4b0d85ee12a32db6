// Enters the rows of a user's file in the kernel's given candidates.

import type { Geometry } from "../../../model/geometry.js";
import type { Complaint } from "../../../results/read/cells.js";
import type { RecordTaker } from "../../../results/read/records.js";
import { columnName } from "../../../results/read/sheet.js";
import { fault } from "../../../results/read/source.js";
import { GivenCandidates } from "../../../simulation/engine/given.js";
import { BYTES_PER_SLOT, MAX_KERNEL_BYTES } from "../../../simulation/engine/load-kernel.js";
import { FILTER_COLUMNS, NumberColumn, readBucketBack, readFingerprint } from "./filter-columns.js";
import { type Header, hasCommentMark, isBlank } from "./header.js";
import type { FileCall } from "./layout.js";
import { Names } from "./names.js";
import { countsOf, renumber } from "./numbering.js";
import { isNumeric, NumberReader, pastTheLast } from "./numbers.js";
import { isProse, oddEnds } from "./prose.js";
import { Skipped } from "./skipped.js";
import { isTotalLabel, sumsUpTheRest } from "./totals.js";
import type { UserFile } from "./user-file.js";

const MAX_ITEMS = 2 ** 27;

export class RowReader implements RecordTaker {
  readonly file: UserFile;
  readonly skipped = new Skipped();
  private readonly numbers: NumberReader;
  /** The buckets or slots that a number can name. */
  private readonly count: number;
  /** For each cell of a row, its index among the numbers, or −1. */
  private readonly indexOf: Int32Array;
  /** The numbers below this stand for themselves. */
  private readonly plainBelow: number;
  /** A filter's fingerprints and buckets back, and for each cell of a row the one that takes it, if any. */
  private readonly filterColumns: (NumberColumn | undefined)[];
  private readonly filterColumnOf: (NumberColumn | undefined)[];
  /** The first number that is right only if the file counts from 1. */
  private unlessFromOne: Error | undefined;
  /** The first total or message, which is right only if no item follows it. */
  private unlessLast: { items: number; error: Error } | undefined;
  private text = "";
  private units = new Uint16Array();
  private rows: Int32Array = new Int32Array();

  constructor(
    private readonly call: FileCall,
    private readonly header: Header,
    geometry: Geometry,
  ) {
    const { reduce } = call;
    const given = new GivenCandidates(geometry, header.hasSlots);
    const noun = header.hasSlots ? "slot" : "bucket";
    const shifts = header.numbers.map(() => 0);
    this.file = { noun, given, items: 0, hasKeys: header.key !== undefined, names: new Names(), shifts, greatest: [] };
    // Each hash of a split table is reduced to its own part.
    this.count = countsOf(this.file)[reduce ? "part" : "whole"];
    this.numbers = new NumberReader(this.count, noun, reduce);
    this.indexOf = Int32Array.from({ length: header.width }, (_, column) => header.numbers.indexOf(column));
    this.plainBelow = reduce === undefined || reduce === "mod" ? this.count : 0;
    this.filterColumns = this.findFilterColumns();
    this.filterColumnOf = Array.from(this.indexOf, (_, at) => this.filterColumns.find((each) => each?.column === at));
  }

  /** Reads a row of plain numbers where it stands in the text, making no strings. False leaves the line to `take`. */
  takePlain(text: string, start: number, end: number, line: number): boolean {
    const { header, file, indexOf, filterColumnOf, plainBelow, rows } = this;
    const { key = -1, keyEnd: lastOfKey = key } = header;
    const units = this.unitsOf(text);
    const delimiter = header.delimiter.charCodeAt(0);
    const first = file.items * header.numbers.length;
    let at = start;
    let keyStart = 0;
    let keyEnd = 0;
    if (first === rows.length) return false;
    for (let column = 0; column < indexOf.length; column++, at++) {
      const cellStart = at;
      const index = indexOf[column];
      const filterColumn = filterColumnOf[column];
      const isNumber = index >= 0 || filterColumn !== undefined;
      let value = 0;
      for (let code = units[at]; at < end && code !== delimiter; code = units[++at]) {
        // Blanks may need trimming, and anything beyond ASCII may be a blank.
        if (isNumber ? code < 48 || code > 57 : code <= 32 || code > 126) return false;
        if (isNumber) value = 10 * value + code - 48;
      }
      if (at === cellStart || value >= (filterColumn ? filterColumn.plainBelow : plainBelow)) return false;
      if (index >= 0) rows[first + index] = value;
      else if (filterColumn) filterColumn.values[file.items] = value;
      if (column === key) keyStart = cellStart;
      if (column === lastOfKey) keyEnd = at;
    }
    if (at !== end + 1) return false;
    file.names.add(line, units, keyStart, keyEnd);
    file.items++;
    return true;
  }

  take(cells: string[], line: number): void {
    if (isBlank(cells)) return;
    const noItem = this.isHeadings(cells) ? "a repeated header" : this.isComment(cells) ? "a comment" : undefined;
    if (noItem) this.skipped.add(noItem, line);
    const error = noItem ? undefined : (this.raggedness(cells, line) ?? this.enter(cells, line));
    if (!error) return;
    const isTotal = isTotalLabel(cells.find((cell) => cell.trim() !== "" && !isNumeric(cell)));
    if (!isTotal && (this.isRow(cells) || !isProse(cells, this.header))) throw this.unlessLast?.error ?? error;
    this.unlessLast ??= { items: this.file.items, error };
    this.skipped.add(isTotal ? "a total" : "a closing message", line);
  }

  /** Also where the key holds the delimiter, which moves the numbers to the right. */
  isRow(cells: string[]): boolean {
    const { numbers, width } = this.header;
    const hasNumbers = (shift: number): boolean => numbers.every((column) => isNumeric(cells[column + shift]));
    return cells.length >= width && (hasNumbers(0) || hasNumbers(cells.length - width));
  }

  /** Programs print their keys unquoted, and a word of prose may begin with a quotation mark. */
  allowsStrayQuotes(cells: string[]): boolean {
    return this.isRow(cells) || hasCommentMark(cells);
  }

  /** Settles what only the whole file shows. */
  finish(): UserFile {
    const { file, unlessLast, skipped } = this;
    const { name, reduce } = this.call;
    const notify = (note: string): void => this.call.notify(`${name}: ${note}`);
    if (unlessLast && unlessLast.items < file.items) throw unlessLast.error;
    const [{ key, line }] = file.names.of([file.items - 1]);
    if (isTotalLabel(key) && sumsUpTheRest(file, reduce ? this.count : Infinity)) {
      skipped.add("a total", line);
      file.items--;
    } else if (isTotalLabel(key)) {
      notify(`line ${line} is read as an item with the key ${JSON.stringify(key)}, since it is not the others' sum`);
    }
    for (const { key, line } of oddEnds(file))
      notify(
        `line ${line} is read as an item, though its key ${JSON.stringify(key)} is unlike the others; if it is no item, remove it`,
      );
    [file.fingerprints, file.bucketsBack] = this.filterColumns.map((each) => each?.values.subarray(0, file.items));
    if (!renumber(file, reduce !== undefined, notify)) throw this.unlessFromOne;
    for (const note of skipped.notes) notify(note);
    return reduce?.startsWith("high") ? { ...file, hashBits: this.numbers.hashBits } : file;
  }

  /** In the order of FILTER_COLUMNS. They are read for a filter with numbered buckets. */
  private findFilterColumns(): (NumberColumn | undefined)[] {
    const { call, header, file } = this;
    const { fingerprint: bits } = file.given.geometry;
    const [fingerprint, back] = FILTER_COLUMNS.map((name) => header.headings?.indexOf(name) ?? -1);
    if (fingerprint < 0 && back < 0) return [];
    if (bits === undefined || header.hasSlots) {
      const fix = header.hasSlots ? "that test takes bucket numbers, not slots" : "add --fingerprint with its bits";
      call.notify(`${call.name}: the filter is not tested for lost keys; ${fix}`);
      return [];
    }
    const readBack = call.reduce ? (cell: string) => this.numbers.read(cell) : readBucketBack;
    return [
      fingerprint < 0 ? undefined : new NumberColumn(fingerprint, 2 ** bits, (cell) => readFingerprint(cell, bits)),
      back < 0 ? undefined : new NumberColumn(back, this.plainBelow, readBack),
    ];
  }

  /** Returns what is wrong with the row, if it cannot be entered. */
  private enter(cells: string[], line: number): Error | undefined {
    const { header, file } = this;
    const start = file.items * header.numbers.length;
    if (start === this.rows.length) this.grow(line);
    for (const [index, column] of header.numbers.entries()) {
      const value = this.numbers.read(cells[column]);
      if (typeof value !== "number") return this.refusal(cells, column, line, value);
      if (value === this.count)
        this.unlessFromOne ??= this.refusal(cells, column, line, pastTheLast(file.noun, this.count));
      this.rows[start + index] = value;
    }
    for (const filterColumn of this.filterColumns) {
      if (!filterColumn) continue;
      const value = filterColumn.read(cells[filterColumn.column]);
      if (typeof value !== "number") return this.refusal(cells, filterColumn.column, line, value);
      filterColumn.values[file.items] = value;
    }
    const { key, keyEnd = key ?? -1, delimiter } = header;
    file.names.addText(
      line,
      cells
        .slice(key, keyEnd + 1)
        .join(delimiter)
        .trim(),
    );
    file.items++;
    return undefined;
  }

  /** The code units of a piece of text, which an array gives several times as fast as a string does. */
  private unitsOf(text: string): Uint16Array {
    // Kept even if it is equal, so that the next comparison is of one string with itself.
    const isSame = text === this.text;
    this.text = text;
    if (isSame) return this.units;
    if (text.length > this.units.length) this.units = new Uint16Array(2 * text.length);
    Buffer.from(this.units.buffer).write(text, "utf16le");
    return this.units;
  }

  /** Files that were joined with cat repeat the header. One that is all numbers would be a row. */
  private isHeadings(cells: string[]): boolean {
    const { headings, numbers } = this.header;
    if (!headings) return false;
    const matches = (column: number): boolean => columnName(cells[column] ?? "") === headings[column];
    if (isNumeric(headings[numbers[0]])) return headings[0] === "" && [...headings.keys()].every(matches);
    return !/^\d/.test(cells[numbers[0]]) && numbers.every(matches);
  }

  /** A key may begin with # too, so a line that has the shape of a row is one. */
  private isComment(cells: string[]): boolean {
    const { numbers, width } = this.header;
    if (!hasCommentMark(cells)) return false;
    if (cells.length < width || this.isTooLong(cells)) return true;
    const numeric = numbers.filter((column) => isNumeric(cells[column])).length;
    // Behind what looks like a key, one number is enough, so that a damaged row is refused and not lost.
    return numeric < (/^\s*#\S/.test(cells[0]) && !numbers.includes(0) ? 1 : numbers.length);
  }

  private isTooLong(cells: string[]): boolean {
    const { width } = this.header;
    const beyond = cells.length > width ? cells.slice(width).find((cell) => cell.trim() !== "") : undefined;
    return beyond !== undefined && !hasCommentMark([beyond]);
  }

  private raggedness(cells: string[], line: number): Error | undefined {
    const { headings, width } = this.header;
    if (cells.length >= width && !this.isTooLong(cells)) return undefined;
    const expected = `${headings ? "the header" : "the first row"} has ${width}`;
    return fault(
      this.call.name,
      line,
      `this row has ${cells.length} cells but ${expected}; mend it, and quote any key that holds the delimiter`,
    );
  }

  private refusal(cells: string[], column: number, line: number, { text }: Complaint): Error {
    const heading = this.header.headings?.[column];
    const where = heading && !isNumeric(heading) ? heading : `column ${column + 1}`;
    return fault(this.call.name, line, `${where} ${JSON.stringify(cells[column].trim().slice(0, 40))} ${text}`);
  }

  /** Memory that is not written yet costs nothing. */
  private grow(line: number): void {
    const { given, items } = this.file;
    const fitting = (MAX_KERNEL_BYTES - 2 ** 20 - BYTES_PER_SLOT * given.geometry.n) / (4 * (given.columns + 1));
    const most = Math.max(0, Math.min(MAX_ITEMS, Math.floor(fitting)));
    if (items >= most) {
      const message = `this is past the limit of ${most} rows for such a table; give the first rows alone`;
      throw fault(this.call.name, line, message);
    }
    const room = Math.min(most, 2 * items + 4096);
    this.rows = given.rows(room);
    for (const filterColumn of this.filterColumns) filterColumn?.grow(room);
  }
}
