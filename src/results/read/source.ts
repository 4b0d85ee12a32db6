// Reads a file or stdin as text, a piece at a time.
import { isUtf8 } from "node:buffer";
import { createReadStream, fstatSync } from "node:fs";
import { Socket } from "node:net";
import { addAbortSignal, type Readable } from "node:stream";
import { isatty } from "node:tty";
import { isMainThread } from "node:worker_threads";
import { UsageError } from "../../support/errors.js";
import { readingStatus, type Watcher } from "../../support/status.js";
import { causeOf } from "../../support/system-errors.js";
import { unzipped } from "./gzip.js";

/**
 * The limit on text that cannot be read in pieces: one line, an experiment file, or JSON that is not a row per line.
 */
export const MAX_WHOLE_LENGTH = 64 * 2 ** 20;
/** The first piece has this many lines, if the file does, so that a title and the header lie within it. */
export const HEAD_LINES = 100;

type Decoder = (bytes: Buffer, isLast: boolean) => string | Promise<string>;

/** A path, "-" for stdin, or text that is already at hand. */
export type Source = string | { name: string; text: string };

export function sourceName(source: Source): string {
  return typeof source !== "string" ? source.name : source === "-" ? "stdin" : source;
}

export function fault(name: string, line: number, message: string): UsageError {
  return new UsageError(`${name}:${line}: ${message}`);
}

/**
 * Decodes UTF-8, and takes other bytes for Windows-1252, as spreadsheets save them. Node's own decoder cannot be used,
 * since some releases treat Windows-1252 as Latin-1.
 */
function narrowDecoder(): Decoder {
  let held: Buffer = Buffer.alloc(0);
  return async (bytes, isLast) => {
    const all = held.length > 0 ? Buffer.concat([held, bytes]) : bytes;
    // The text is cut after an ASCII byte, since that is never part of a longer character.
    const end = isLast ? all.length : all.findLastIndex((byte) => byte < 0x80) + 1;
    const whole = all.subarray(0, end);
    held = all.subarray(end);
    if (isUtf8(whole)) return whole.toString();
    const { default: iconv } = await import("iconv-lite");
    // Each run of other bytes is decoded apart, so that one stray byte does not garble the rest.
    return whole.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
      const own = Buffer.from(run, "latin1");
      return isUtf8(own) ? own.toString() : iconv.decode(own, "windows-1252");
    });
  };
}

/** UTF-16 shows in a byte-order mark, or else in the zero halves of its first characters. */
function decoderFor([first, second]: Buffer): Decoder {
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (!isLittle && !isBig) return narrowDecoder();
  const decoder = new TextDecoder(isLittle ? "utf-16le" : "utf-16be");
  return (bytes, isLast) => decoder.decode(bytes, { stream: !isLast });
}

async function* decode(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<string> {
  let decoder: Decoder | undefined;
  let start: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    if (decoder) yield decoder(chunk, false);
    else start = Buffer.concat([start, chunk]);
    if (decoder || start.length < 2) continue;
    decoder = decoderFor(start);
    yield decoder(start, false);
  }
  yield decoder ? decoder(Buffer.alloc(0), true) : start.toString("latin1");
}

/** Yields runs of whole lines, each ended by a plain newline, with no byte-order mark. */
export async function* linesIn(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  name: string,
): AsyncGenerator<string> {
  const plain = (text: string): string => {
    const ended = text.includes("\r") ? text.replace(/\r*\n|\r/g, "\n") : text;
    return ended.includes("\uFEFF") ? ended.replace(/^\uFEFF+/gm, "") : ended;
  };
  let pending = "";
  let headLines = 0;
  for await (const text of decode(unzipped(chunks as Iterable<Buffer>, name))) {
    if (text.includes("\0")) throw fault(name, 1, "this is not text; save it as CSV or plain text in UTF-8");
    // A carriage return at the very end may be half of a line ending.
    const end = text.lastIndexOf("\n") + 1 || text.replace(/\r+$/, "").lastIndexOf("\r") + 1;
    if (headLines <= HEAD_LINES) headLines += text.split(/\r*\n|\r/, HEAD_LINES + 2).length - 1;
    if (end === 0 || headLines <= HEAD_LINES) {
      pending += text;
      if (pending.length <= MAX_WHOLE_LENGTH) continue;
      throw new UsageError(`${name} has a line past the limit of 64 MiB; save it with a line for each row`);
    }
    yield plain(pending + text.slice(0, end));
    pending = text.slice(end);
  }
  if (pending !== "") yield plain(`${pending}\n`.replace(/\n\n$/, "\n"));
}

function openStdin(): Readable {
  if (isatty(0)) throw new UsageError("stdin is a terminal; pipe the file in, or name it");
  if (isMainThread) return process.stdin;
  // A worker reads a pipe through a socket, which never blocks. A blocked thread could not be stopped by Ctrl-C.
  const stats = fstatSync(0);
  const isPipe = stats.isFIFO() || stats.isSocket();
  return isPipe ? new Socket({ fd: 0, writable: false }) : createReadStream("", { fd: 0, autoClose: false });
}

async function* bytesOf(path: string, { signal, onStatus }: Watcher): AsyncGenerator<Buffer> {
  const stream = path === "-" ? openStdin() : createReadStream(path);
  let size = 0;
  try {
    for await (const chunk of signal ? addAbortSignal(signal, stream) : stream) {
      size += chunk.length;
      onStatus?.(readingStatus(sourceName(path), size));
      yield chunk;
    }
  } catch (error) {
    signal?.throwIfAborted();
    throw new UsageError(`cannot read ${sourceName(path)}: ${causeOf(error)}; check the path`);
  }
}

export function readLines(source: Source, watcher: Watcher = {}): AsyncGenerator<string> {
  return linesIn(
    typeof source === "string" ? bytesOf(source, watcher) : [Buffer.from(source.text)],
    sourceName(source),
  );
}

export async function readText(path: string): Promise<string> {
  let text = "";
  for await (const piece of readLines(path)) {
    text += piece;
    if (text.length > MAX_WHOLE_LENGTH)
      throw new UsageError(`${sourceName(path)} is past the limit of 64 MiB; shorten it`);
  }
  return text;
}
