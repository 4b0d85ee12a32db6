// Streams a user's file into the kernel.
import { UsageError } from "../../../model/errors.js";
import { Records } from "../../../read/records.js";
import { HEAD_LINES } from "../../../read/source.js";
import { cellsOf, findHeader, isBlank, isNumberedHeader } from "./header.js";
import { type FileCall, layOut } from "./layout.js";
import { type Notation, notationOf } from "./notations.js";
import { RowReader } from "./row-reader.js";
import type { UserFile } from "./user-file.js";

/** Reads the header from the first piece, and the rest of that piece. */
function begin(call: FileCall, piece: string, { addedLines }: Notation): { reader: RowReader; records: Records } {
  const { name, notify } = call;
  // The first piece is sure to have so many lines, however the file arrives.
  const head = piece.split("\n", HEAD_LINES);
  const found = findHeader(name, head);
  const { header, geometry } = layOut(call, found, head.slice(found.linesAbove));
  const { delimiter, linesAbove, headings } = header;
  const reader = new RowReader(call, header, geometry);
  for (const [index, line] of head.slice(0, linesAbove - (headings ? 1 : 0)).entries()) {
    if (!isBlank(cellsOf(line, delimiter))) reader.skipped.add("a title", index + 1);
  }
  if (!headings && isNumberedHeader(cellsOf(head[linesAbove], delimiter)))
    notify(`${name}: line ${linesAbove + 1} is read as an item; if it is pandas' header, write with header=False`);
  const records = new Records(name, delimiter, linesAbove - addedLines, reader.take, true, reader.takePlain);
  records.push(piece.slice(head.slice(0, linesAbove).reduce((length, line) => length + line.length + 1, 0)));
  return { reader, records };
}

/** `pieces` are as read/source.ts cuts them. */
export async function readUserFile(call: FileCall, pieces: AsyncIterable<string>): Promise<UserFile> {
  let notation: Notation | undefined;
  let reading: ReturnType<typeof begin> | undefined;
  for await (const piece of pieces) {
    notation ??= await notationOf(call.name, piece.split("\n", HEAD_LINES));
    if (reading) reading.records.push(notation.rewrite(piece));
    else reading = begin(call, notation.rewrite(piece), notation);
  }
  reading?.records.push("", true);
  if (reading?.reader.file.items) return reading.reader.finish();
  throw new UsageError(`${call.name} has no rows; give a row of bucket numbers for each item, such as 130,183`);
}
