import { readUserFile } from "../../src/questions/check/file/read.js";
import { linesIn } from "../../src/results/read/source.js";

/** Reads text as `check` does, for a table of 32 slots unless `flags` say otherwise. `size` cuts it into pieces. */
export async function readText(contents, { flags = {}, size = Infinity, ...reading } = {}) {
  const notes = [];
  const call = { name: "f", flags: { n: ["32"], ...flags }, ...reading, notify: (note) => notes.push(note) };
  const bytes = Buffer.from(contents);
  const chunks = [];
  for (let at = 0; at < bytes.length; at += size) chunks.push(bytes.subarray(at, at + size));
  const { given, items, names } = await readUserFile(call, linesIn(chunks, "f"));
  return {
    summary: notes.find((note) => note.startsWith("f: read ")),
    notes: notes.filter((note) => !note.startsWith("f: read ")),
    numbers: [...given.rows(items)],
    names: names.of(Array(items).keys()),
  };
}
