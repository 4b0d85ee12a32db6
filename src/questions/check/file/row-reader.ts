// Enters the rows of a user's file in the kernel's given candidates.
import { GivenCandidates } from "../../../engine/given.js";
import { BYTES_PER_SLOT, MAX_KERNEL_BYTES } from "../../../engine/load-kernel.js";
import type { Geometry } from "../../../model/geometry.js";
import type { Complaint } from "../../../read/cells.js";
import { fault } from "../../../read/source.js";
import { type Header, isIgnored } from "./header.js";
import { Names } from "./names.js";
import { numberReader } from "./numbers.js";
import type { Reduction } from "./reductions.js";

const MAX_ITEMS = 2 ** 27;

export interface UserFile {
  /** What one number of a row is. */
  noun: "bucket" | "slot";
  given: GivenCandidates;
  items: number;
  hasKeys: boolean;
  names: Names;
}

export class RowReader {
  readonly file: UserFile;
  private readonly readNumber: (cell: string) => number | Complaint;
  /** For each cell of a row, its place among the numbers, or −1. */
  private readonly columnOf: Int32Array;
  /** The numbers below this stand for themselves. */
  private readonly plainBelow: number;
  private text = "";
  private units = new Uint16Array();
  private rows: Int32Array = new Int32Array();

  constructor(
    private readonly name: string,
    private readonly header: Header,
    geometry: Geometry,
    reduce: Reduction | undefined,
  ) {
    const given = new GivenCandidates(geometry, header.hasSlots);
    const noun = header.hasSlots ? "slot" : "bucket";
    this.file = { noun, given, items: 0, hasKeys: header.key !== undefined, names: new Names() };
    this.readNumber = numberReader(geometry.n / given.unit, noun, reduce);
    this.columnOf = Int32Array.from({ length: header.width }, (_, place) => header.numbers.indexOf(place));
    this.plainBelow = reduce === undefined || reduce === "mod" ? geometry.n / given.unit : 0;
  }

  /** Reads a row of plain numbers where it stands in the text, making no strings. False leaves the line to `take`. */
  readonly takePlain = (text: string, start: number, end: number, line: number): boolean => {
    const { header, file, columnOf, plainBelow, rows } = this;
    const units = this.unitsOf(text);
    const delimiter = header.delimiter.charCodeAt(0);
    const first = file.items * header.numbers.length;
    let at = start;
    let keyStart = 0;
    let keyEnd = 0;
    if (first === rows.length) return false;
    for (let place = 0; place < columnOf.length; place++, at++) {
      const cellStart = at;
      const column = columnOf[place];
      let value = 0;
      for (let code = units[at]; at < end && code !== delimiter; code = units[++at]) {
        // Blanks may need trimming, and anything beyond ASCII may be a blank.
        if (column < 0 ? code <= 32 || code > 126 : code < 48 || code > 57) return false;
        if (column >= 0) value = 10 * value + code - 48;
      }
      if (at === cellStart || value >= plainBelow) return false;
      if (column >= 0) rows[first + column] = value;
      if (place !== header.key) continue;
      keyStart = cellStart;
      keyEnd = at;
    }
    if (at !== end + 1) return false;
    file.names.add(line, units, keyStart, keyEnd);
    file.items++;
    return true;
  };

  readonly take = (cells: string[], line: number): void => {
    const { header, file } = this;
    const { numbers } = header;
    if (cells.length !== header.width && !this.isRow(cells, line)) return;
    const start = file.items * numbers.length;
    if (start === this.rows.length) this.grow(line);
    for (let column = 0; column < numbers.length; column++) {
      const value = this.readNumber(cells[numbers[column]]);
      if (typeof value === "number") this.rows[start + column] = value;
      else if (this.isRow(cells, line)) throw this.refusal(cells, numbers[column], line, value);
      else return;
    }
    const key = header.key === undefined ? "" : cells[header.key].trim();
    file.names.addText(line, key);
    file.items++;
  };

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

  /** False for a line that holds no item. A ragged row is refused. */
  private isRow(cells: string[], line: number): boolean {
    const { headings, numbers, width } = this.header;
    // Files that were joined with cat repeat the header.
    if (
      isIgnored(cells) ||
      (headings &&
        numbers.every(
          (place) => cells[place]?.replace(/[\W_]/g, "").toLowerCase() === headings[place].replace(/[\W_]/g, ""),
        ))
    )
      return false;
    const beyond = cells.slice(width).find((cell) => cell.trim() !== "");
    if (cells.length >= width && (beyond === undefined || beyond.trimStart().startsWith("#"))) return true;
    const expected = `${headings ? "the header" : "the first row"} has ${width}`;
    throw fault(
      this.name,
      line,
      `this row has ${cells.length} cells but ${expected}; mend it, and quote any key that holds the delimiter`,
    );
  }

  private refusal(cells: string[], place: number, line: number, { text }: Complaint): Error {
    const column = this.header.headings?.[place] || `column ${place + 1}`;
    return fault(this.name, line, `${column} ${JSON.stringify(cells[place].trim().slice(0, 40))} ${text}`);
  }

  /** Memory that is not written yet costs nothing. */
  private grow(line: number): void {
    const { given, items } = this.file;
    const fitting = (MAX_KERNEL_BYTES - 2 ** 20 - BYTES_PER_SLOT * given.geometry.n) / (4 * (given.columns + 1));
    const most = Math.max(0, Math.min(MAX_ITEMS, Math.floor(fitting)));
    if (items >= most)
      throw fault(
        this.name,
        line,
        `this is past the limit of ${most} rows for such a table; give the first rows alone`,
      );
    this.rows = given.rows(Math.min(most, 2 * items + 4096));
  }
}
