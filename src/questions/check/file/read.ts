// Streams a user's file into the kernel.

import { Records } from "../../../results/read/records.js";
import { HEAD_LINES } from "../../../results/read/source.js";
import { UsageError } from "../../../support/errors.js";
import type { FileCall } from "./call.js";
import { refuseIfCutShort } from "./cut-short.js";
import { cellsOf, DELIMITERS, findHeader, hasCommentMark, isBlank, isNumberedHeader } from "./header.js";
import { layOut } from "./layout.js";
import { notationOf } from "./notations.js";
import { RowReader } from "./row-reader.js";
import type { Notation } from "./tabs.js";
import type { UserFile } from "./user-file.js";

interface OpenFile {
  reader: RowReader;
  records: Records;
}

/** Reads the header from the first piece, and then the rest of that piece. */
function begin(call: FileCall, piece: string, notation: Notation): OpenFile {
  const { name, notify } = call;
  // The first piece has at least HEAD_LINES lines, however the file arrives.
  const head = piece.split("\n", HEAD_LINES);
  const header = findHeader(call, head, notation.keepsDelimiters ? DELIMITERS : ["\t"]);
  const { delimiter, linesAbove, headings } = header;
  const reader = new RowReader(call, layOut(call, header, head.slice(linesAbove), notation));
  // Nothing above the user's own header is a row of that table.
  const mayHoldItems = !headings || notation.addedLines > 0;
  for (const [index, line] of head.slice(0, linesAbove - (headings ? 1 : 0)).entries()) {
    const cells = cellsOf(line, delimiter);
    if (mayHoldItems && !hasCommentMark([line])) reader.refuseIfItem(line, index + 1);
    if (!isBlank(cells)) reader.skipped.add("a title", index + 1);
  }
  if (!headings && !call.buckets && isNumberedHeader(cellsOf(head[linesAbove], delimiter)))
    notify(`${name}: line ${linesAbove + 1} is read as an item; if it is pandas' header, write with header=False`);
  const records = new Records(name, delimiter, linesAbove - notation.addedLines, reader);
  records.push(piece.slice(head.slice(0, linesAbove).reduce((length, line) => length + line.length + 1, 0)));
  return { reader, records };
}

function finish({ name }: FileCall, reading: OpenFile | undefined): UserFile {
  reading?.records.push("", true);
  if (reading?.reader.file.items) return reading.reader.finish();
  throw new UsageError(`${name} has no rows; give a row of bucket numbers for each item, such as 130,183`);
}

/** The rows of a JSON document have no lines of their own, so they are known by their numbers. */
function readDocument(call: FileCall, rows: string, notation: Notation, isIndented: boolean): UserFile {
  const { name, notify } = call;
  if (isIndented) notify(`${name} is one JSON document, so "line" counts its rows`);
  try {
    return finish(call, rows === "" ? undefined : begin(call, rows, notation));
  } catch (error) {
    if (!(error instanceof UsageError) || !error.message.startsWith(`${name}:`)) throw error;
    throw new UsageError(name + error.message.slice(name.length).replace(/^:(\d+):/, ": row $1:"));
  }
}

async function readNotation(call: FileCall, pieces: AsyncIterable<string>): Promise<UserFile> {
  let notation: Notation | undefined;
  let reading: OpenFile | undefined;
  let head: string[] = [];
  for await (const piece of pieces) {
    if (!notation) head = piece.split("\n", HEAD_LINES);
    notation ??= await notationOf(call.name, head);
    const rows = notation.rewrite(piece);
    if (reading) reading.records.push(rows);
    else if (!notation.end) reading = begin(call, rows, notation);
  }
  if (notation?.end) return readDocument(call, notation.end(), notation, head.filter(Boolean).length > 1);
  return finish(call, reading);
}

async function* unlessCutShort(name: string, pieces: AsyncIterable<string>): AsyncGenerator<string> {
  for await (const piece of pieces) {
    refuseIfCutShort(name, piece);
    yield piece;
  }
}

/** Each of the `pieces` is a run of whole lines. */
export async function readUserFile(call: FileCall, pieces: AsyncIterable<string>): Promise<UserFile> {
  const whole = unlessCutShort(call.name, pieces);
  if (call.match === undefined) return readNotation(call, whole);
  return (await import("./matches.js")).readMatches(call, call.match, whole);
}
