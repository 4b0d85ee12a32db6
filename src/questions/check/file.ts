// Streams a user's file into the kernel's given candidates.

import { GivenCandidates } from "../../engine/given.js";
import { BYTES_PER_SLOT, MAX_KERNEL_BYTES } from "../../engine/load-kernel.js";
import { type Notify, UsageError } from "../../model/errors.js";
import type { Geometry } from "../../model/geometry.js";
import type { Complaint } from "../../read/cells.js";
import { Records } from "../../read/records.js";
import { fault, HEAD_LINES } from "../../read/source.js";
import type { Flags } from "../../request/flags.js";
import { parseGeometry } from "../../request/grid.js";
import { MAX_CONFIGURATIONS } from "../../request/limits.js";
import { combinations } from "../../request/values.js";
import { findHeader, type Header, isIgnored } from "./header.js";
import { Names } from "./names.js";
import { numberReader, type Reduction } from "./numbers.js";

const MAX_ITEMS = 2 ** 27;

export interface UserFile {
  /** What one number of a row is. */
  noun: "bucket" | "slot";
  given: GivenCandidates;
  items: number;
  hasKeys: boolean;
  names: Names;
}

/** Bucket numbers stand for aligned buckets, which need no pages. Slots have the defaults of `instance`. */
function tableFor(flags: Flags, hasSlots: boolean, d: number, notify: Notify): Geometry {
  const defaults = hasSlots ? {} : { variant: "disjoint", t: flags.k ?? "2" };
  return parseGeometry({ d: `${d}`, ...defaults, ...flags }, notify);
}

/** Settles what the header leaves open, from the flags. */
function interpret(name: string, header: Header, flags: Flags, notify: Notify): { header: Header; geometry: Geometry } {
  // A list is refused below, with the rest of the table.
  const [{ variant, d, k }] = combinations(["variant", "d", "k"], flags, () => {}, MAX_CONFIGURATIONS);
  const isPaged = flags.variant !== undefined && variant !== "disjoint" && k > 1;
  const hasSlots = header.hasSlots ?? isPaged;
  const refuse = (message: string): never => {
    throw fault(name, Math.max(1, header.linesAbove), message);
  };
  if (isPaged && !hasSlots)
    refuse(`bucket numbers describe aligned buckets, not ${variant}; drop --variant, or give slot_1, slot_2, …`);
  const perBucket = hasSlots ? k : 1;
  let { numbers, key } = header;
  const wanted = flags.d === undefined ? undefined : d * perBucket;
  if (header.hasSlots === undefined) {
    // With no names, one number too many is the item's own, as `instance` prints it.
    if (key === undefined && (wanted ? numbers.length === wanted + 1 : numbers.length % perBucket === 1))
      [key, ...numbers] = numbers;
    numbers = numbers.slice(0, wanted);
    if (header.headings || numbers.length !== header.numbers.length) {
      const which = numbers.map((place) => header.headings?.[place] ?? place + 1).join(", ");
      notify(
        `${name}: columns ${which} are read as ${hasSlots ? "slots" : "buckets"}; to choose, head them bucket_1, bucket_2, …`,
      );
    }
  }
  if (numbers.length % perBucket !== 0 || numbers.length < 2 * perBucket)
    refuse(`${numbers.length} numbers per row are not two or more buckets of --k ${k}; check --k`);
  if (wanted && wanted !== numbers.length)
    refuse(`rows have ${numbers.length / perBucket} buckets, not --d ${flags.d}; drop --d`);
  return {
    header: { ...header, numbers, key, hasSlots },
    geometry: tableFor(flags, hasSlots, numbers.length / perBucket, notify),
  };
}

class RowReader {
  readonly file: UserFile;
  private readonly readNumber: (cell: string) => number | Complaint;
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
  }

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
    file.names.add(line, header.key === undefined ? undefined : cells[header.key].trim());
    file.items++;
  };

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

/** `pieces` are as read/source.ts cuts them. */
export async function readUserFile(
  name: string,
  pieces: AsyncIterable<string>,
  flags: Flags,
  reduce: Reduction | undefined,
  notify: Notify,
): Promise<UserFile> {
  let reading: { reader: RowReader; records: Records } | undefined;
  for await (let piece of pieces) {
    if (!reading) {
      if (/^\s*(\{|\[\s*[{[])/.test(piece))
        throw fault(name, 1, "this is JSON; give a line of bucket numbers for each item, as CSV has");
      const head = piece.split("\n", HEAD_LINES);
      const { header, geometry } = interpret(name, findHeader(name, head), flags, notify);
      const reader = new RowReader(name, header, geometry, reduce);
      reading = { reader, records: new Records(name, header.delimiter, header.linesAbove, reader.take, true) };
      piece = piece.slice(head.slice(0, header.linesAbove).reduce((length, line) => length + line.length + 1, 0));
    }
    reading.records.push(piece);
  }
  reading?.records.push("", true);
  if (reading?.reader.file.items) return reading.reader.file;
  throw new UsageError(`${name} has no rows; give a row of bucket numbers for each item, such as 130,183`);
}
