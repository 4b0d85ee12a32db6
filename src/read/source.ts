// From a file or stdin to text.
import { createReadStream, statSync } from "node:fs";
import { UsageError } from "../model/errors.js";
import { causeOf } from "../model/system-errors.js";

const MAX_FILE_BYTES = 64 * 2 ** 20;

export function sourceName(path: string): string {
  return path === "-" ? "stdin" : path;
}

/** UTF-16 shows in a byte-order mark, or else in the zero halves of its first characters. */
function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return "utf-16le";
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return "utf-16be";
  return "utf-8";
}

export function decodeText(bytes: Uint8Array, name: string): string {
  let text: string;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    // What a spreadsheet on Windows saves. Only labels can hold such bytes, never a number.
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw new UsageError(`${name}:1: this is not text; save it as CSV or plain text in UTF-8`);
  return text.replace(/^\uFEFF+/, "").replace(/\r*\n|\r/g, "\n");
}

/** Reads a file, or stdin for "-", with newlines made plain. */
export async function readText(path: string): Promise<string> {
  const name = sourceName(path);
  const tooLarge = new UsageError(
    `${name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB; give a summary, or fewer rows`,
  );
  if (path === "-" && process.stdin.isTTY) throw new UsageError("stdin is a terminal; pipe results in, or name a file");
  const chunks: Buffer[] = [];
  try {
    if (path !== "-" && statSync(path).size > MAX_FILE_BYTES) throw tooLarge;
    let size = 0;
    for await (const chunk of path === "-" ? process.stdin : createReadStream(path)) {
      size += chunk.length;
      if (size > MAX_FILE_BYTES) throw tooLarge;
      chunks.push(chunk);
    }
  } catch (error) {
    throw error === tooLarge ? error : new UsageError(`cannot read ${name}: ${causeOf(error)}; check the path`);
  }
  return decodeText(Buffer.concat(chunks), name);
}
