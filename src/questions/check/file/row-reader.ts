// Enters the rows of a user's file in the kernel's given candidates.

import type { Complaint } from "../../../results/read/cells.js";
import type { RecordTaker } from "../../../results/read/records.js";
import { columnName } from "../../../results/read/sheet.js";
import { fault } from "../../../results/read/source.js";
import { GivenCandidates } from "../../../simulation/engine/given.js";
import { BYTES_PER_SLOT, MAX_KERNEL_BYTES } from "../../../simulation/engine/load-kernel.js";
import { counted } from "../../../support/wording.js";
import type { FileCall } from "./call.js";
import { unreadable } from "./call.js";
import { FILTER_COLUMNS, NumberColumn, readBucketBack, readFingerprint } from "./filter-columns.js";
import { hasCommentMark, isBlank } from "./header.js";
import type { RowLayout } from "./layout.js";
import { nameOfColumn } from "./layout.js";
import { Names } from "./names.js";
import { countsOf, renumber } from "./numbering.js";
import { isNumeric, NumberReader, pastTheLast, withHexPrefix } from "./numbers.js";
import { holdsItem, isProse, oddEnd } from "./prose.js";
import { Skipped } from "./skipped.js";
import { whatWasRead } from "./summary.js";
import { isTotalLabel, sumsUpTheRest } from "./totals.js";
import type { UserFile } from "./user-file.js";

const MAX_ITEMS = 2 ** 27;

export class RowReader implements RecordTaker {
  readonly file: UserFile;
  readonly skipped = new Skipped();
  private readonly numbers: NumberReader;
  /** How many buckets or slots a number can name. */
  private readonly count: number;
  /** For each cell of a row, this has its index among the bucket numbers, or −1. */
  private readonly indexOf: Int32Array;
  /** Decimal numbers below this need no reduction, so the fast path can take them. */
  private readonly plainBelow: number;
  /** A filter's fingerprints and buckets back, and for each cell of a row the one that takes it, if any. */
  private readonly filterColumns: (NumberColumn | undefined)[];
  private readonly filterColumnOf: (NumberColumn | undefined)[];
  /** The error for the first number that is valid only if the file counts from 1. */
  private unlessFromOne: Error | undefined;
  /** The error for the first total or message, which may be skipped only if no item follows it. */
  private unlessLast: { items: number; error: Error } | undefined;
  private text = "";
  private units = new Uint16Array();
  private rows: Int32Array = new Int32Array();

  constructor(
    private readonly call: FileCall,
    private readonly layout: RowLayout,
  ) {
    const { reduce } = call;
    const given = new GivenCandidates(layout.geometry, layout.areSlots);
    const noun = layout.areSlots ? "slot" : "bucket";
    const shifts = layout.numbers.map(() => 0);
    this.file = { noun, given, items: 0, hasKeys: layout.key.length > 0, names: new Names(), shifts, greatest: [] };
    // Each hash of a split table is reduced to its own part.
    this.count = countsOf(this.file)[reduce ? "part" : "whole"];
    this.numbers = new NumberReader(this.count, noun, reduce);
    this.indexOf = Int32Array.from({ length: layout.width }, (_, column) => layout.numbers.indexOf(column));
    this.plainBelow = !call.hex && (reduce === undefined || reduce === "mod") ? this.count : 0;
    this.filterColumns = this.findFilterColumns();
    this.filterColumnOf = Array.from(this.indexOf, (_, at) => this.filterColumns.find((each) => each?.column === at));
  }

  /** Reads a row of plain numbers where it stands in the text, making no strings. False leaves the line to `take`. */
  takePlain(text: string, start: number, end: number, line: number): boolean {
    const { layout, file, indexOf, filterColumnOf, plainBelow, rows } = this;
    const key = layout.key[0] ?? -1;
    const lastOfKey = key + layout.key.length - 1;
    const units = this.unitsOf(text);
    const delimiter = layout.delimiter.charCodeAt(0);
    const first = file.items * layout.numbers.length;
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
    if (!isTotal && (this.isRow(cells) || !isProse(cells, this.layout))) throw this.unlessLast?.error ?? error;
    if (!isTotal) this.refuseIfItem(cells.join(this.layout.delimiter), line);
    this.unlessLast ??= { items: this.file.items, error };
    this.skipped.add(isTotal ? "a total" : "a closing message", line);
  }

  /** Enters cells that are known to be an item, as a match of --match is. */
  addItem(cells: string[], line: number): void {
    const error = this.enter(cells, line);
    if (error) throw error;
  }

  /** A title or a message is skipped only if it holds nothing that could be an item. */
  refuseIfItem(text: string, line: number): void {
    const { name, reduce, hex } = this.call;
    if (!holdsItem(text, this.layout.numbers.length, reduce ? Infinity : this.count, hex)) return;
    throw unreadable(
      name,
      line,
      "this line is unlike the rows, but holds what could be an item; mend it, begin it with #",
    );
  }

  /** A line whose key holds the delimiter is a row too, though its numbers have moved to the right. */
  isRow(cells: string[]): boolean {
    const { numbers, width } = this.layout;
    const hasNumbers = (shift: number): boolean =>
      numbers.every((column) => isNumeric(this.spelled(cells[column + shift])));
    return cells.length >= width && (hasNumbers(0) || hasNumbers(cells.length - width));
  }

  /** Programs print their keys unquoted, and a word of prose may begin with a quotation mark. */
  allowsStrayQuotes(cells: string[]): boolean {
    return this.isRow(cells) || hasCommentMark(cells);
  }

  /** Settles what only the whole file shows. */
  finish(): UserFile {
    const { file, layout, skipped } = this;
    const { name, reduce } = this.call;
    const notify = (note: string): void => this.call.notify(`${name}: ${note}`);
    if (this.call.match === undefined) this.settleEnds();
    [file.fingerprints, file.bucketsBack] = this.filterColumns.map((each) => each?.values.subarray(0, file.items));
    notify(whatWasRead(file, layout, this.place));
    if (!renumber(file, reduce !== undefined, notify)) throw this.unlessFromOne;
    for (const note of skipped.notes) notify(note);
    return reduce?.startsWith("high") ? { ...file, hashBits: this.numbers.hashBits } : file;
  }

  /** Drops a last row that is the others' total, and refuses a first or last row that may be no item. */
  private settleEnds(): void {
    const { file, unlessLast, call, layout } = this;
    if (unlessLast && unlessLast.items < file.items) throw unlessLast.error;
    // With --key, the user has said that whatever stands in that column is a key.
    if (call.key !== undefined) return;
    const [last] = file.names.of([file.items - 1]);
    if (isTotalLabel(last.key) && sumsUpTheRest(file, call.reduce ? this.count : Infinity)) {
      this.skipped.add("a total", last.line);
      file.items--;
    } else if (isTotalLabel(last.key)) {
      const why = "since it is not the others' sum";
      call.notify(
        `${call.name}: line ${last.line} is read as an item with the key ${JSON.stringify(last.key)}, ${why}`,
      );
    }
    const odd = oddEnd(file);
    if (!odd) return;
    const fix = `if it is an item add --key ${nameOfColumn(layout, layout.key[0])}, and else remove it`;
    throw unreadable(call.name, odd.line, `the key ${JSON.stringify(odd.key)} is unlike all the others; ${fix}`);
  }

  private get place(): string {
    return this.call.match === undefined ? "column" : "group";
  }

  private spelled(cell = ""): string {
    return this.call.hex ? withHexPrefix(cell) : cell;
  }

  /** Returns them in the order of FILTER_COLUMNS. They are read only for a filter with numbered buckets. */
  private findFilterColumns(): (NumberColumn | undefined)[] {
    const { call, layout, file } = this;
    const { fingerprint: bits } = file.given.geometry;
    const [fingerprint, back] = FILTER_COLUMNS.map((name) => layout.headings?.indexOf(name) ?? -1);
    if (fingerprint < 0 && back < 0) return [];
    if (bits === undefined || layout.areSlots) {
      const fix = layout.areSlots ? "that test takes bucket numbers, not slots" : "add --fingerprint with its bits";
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
    const { layout, file } = this;
    const start = file.items * layout.numbers.length;
    if (start === this.rows.length) this.grow(line);
    for (const [index, column] of layout.numbers.entries()) {
      const value = this.numbers.read(this.spelled(cells[column]));
      if (typeof value !== "number") return this.refusal(cells, column, line, value);
      if (value === this.count)
        this.unlessFromOne ??= this.refusal(cells, column, line, pastTheLast(file.noun, this.count));
      this.rows[start + index] = value;
    }
    for (const filterColumn of this.filterColumns) {
      if (!filterColumn) continue;
      const value = filterColumn.read(this.spelled(cells[filterColumn.column]));
      if (typeof value !== "number") return this.refusal(cells, filterColumn.column, line, value);
      filterColumn.values[file.items] = value;
    }
    const words = layout.key.map((column) => cells[column]);
    file.names.addText(line, words.join(layout.delimiter).trim());
    file.items++;
    return undefined;
  }

  /** Copies a piece of text to an array, which gives its code units several times as fast as a string does. */
  private unitsOf(text: string): Uint16Array {
    // The text is stored even if it is equal, so that the next comparison is of one string with itself, which is instant.
    const isSame = text === this.text;
    this.text = text;
    if (isSame) return this.units;
    if (text.length > this.units.length) this.units = new Uint16Array(2 * text.length);
    Buffer.from(this.units.buffer).write(text, "utf16le");
    return this.units;
  }

  /** Files that were joined with cat repeat the header. One that is all numbers would be a row. */
  private isHeadings(cells: string[]): boolean {
    const { headings, numbers } = this.layout;
    if (!headings) return false;
    const matches = (column: number): boolean => columnName(cells[column] ?? "") === headings[column];
    if (isNumeric(headings[numbers[0]])) return headings[0] === "" && [...headings.keys()].every(matches);
    return !/^\d/.test(cells[numbers[0]]) && numbers.every(matches);
  }

  /** A key may begin with # too, so a line that has the shape of a row is one. */
  private isComment(cells: string[]): boolean {
    const { numbers, width } = this.layout;
    if (!hasCommentMark(cells)) return false;
    if (cells.length < width || this.isTooLong(cells)) return true;
    const numeric = numbers.filter((column) => isNumeric(this.spelled(cells[column]))).length;
    // Behind what looks like a key, one number is enough, so that a damaged row is refused and not lost.
    return numeric < (/^\s*#\S/.test(cells[0]) && !numbers.includes(0) ? 1 : numbers.length);
  }

  private isTooLong(cells: string[]): boolean {
    const { width } = this.layout;
    const beyond = cells.length > width ? cells.slice(width).find((cell) => cell.trim() !== "") : undefined;
    return beyond !== undefined && !hasCommentMark([beyond]);
  }

  private raggedness(cells: string[], line: number): Error | undefined {
    const { headings, width } = this.layout;
    if (cells.length >= width && !this.isTooLong(cells)) return undefined;
    const expected = `${headings ? "the header" : "the first row"} has ${width}`;
    const fix = "mend it, quote any key that holds the delimiter";
    return unreadable(this.call.name, line, `this row has ${counted(cells.length, "cell")} but ${expected}; ${fix}`);
  }

  private refusal(cells: string[], column: number, line: number, { text }: Complaint): Error {
    const heading = this.layout.headings?.[column];
    const where = heading && !isNumeric(heading) ? heading : `${this.place} ${column + 1}`;
    return fault(this.call.name, line, `${where} ${JSON.stringify(cells[column].trim().slice(0, 40))} ${text}`);
  }

  /** Doubles the room for rows. Memory that is not written yet costs nothing. */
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
