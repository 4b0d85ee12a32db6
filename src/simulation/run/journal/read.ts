import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { RunError, UsageError } from "../../../support/errors.js";
import { readingStatus, type Watcher } from "../../../support/status.js";
import { causeOf } from "../../../support/system-errors.js";
import type { Ledger } from "../ledger.js";
import { describeSeries } from "../series.js";
import { type CallRecord, decode, FORMAT, forEachTrial, headerOf, type TrialsRecord, VERSION } from "./format.js";

const CHUNK_BYTES = 2 ** 20;
const NEWLINE = 10;
const HEADERS = Array.from({ length: VERSION }, (_, index) => headerOf(index + 1));

export interface JournalSummary {
  /** The last call that was recorded. */
  call: CallRecord | undefined;
  /** The length of the whole lines. Whatever follows is torn. */
  intactBytes: number;
  tornLine: number | undefined;
}

/** Yields each line with its newline, which only the last can lack. */
function* linesOf(path: string): Generator<Buffer> {
  let descriptor: number;
  try {
    descriptor = openSync(path, "r");
  } catch (error) {
    throw new UsageError(`cannot read the journal ${path}: ${causeOf(error)}; check the path`);
  }
  try {
    if (!fstatSync(descriptor).isFile()) throw new UsageError(`${path} is not a plain file; name a journal file`);
    let pieces: Buffer[] = [];
    for (let first = true; ; first = false) {
      const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
      const chunk = buffer.subarray(0, readSync(descriptor, buffer));
      let start = 0;
      for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
        yield Buffer.concat([...pieces, chunk.subarray(start, end + 1)]);
        pieces = [];
        start = end + 1;
      }
      if (start < chunk.length) pieces.push(chunk.subarray(start));
      // A header is short, so a first chunk without a newline is all that its check needs to see.
      if (chunk.length === 0 || (first && start === 0)) break;
    }
    if (pieces.length > 0) yield Buffer.concat(pieces);
  } finally {
    closeSync(descriptor);
  }
}

function checkHeader(path: string, line: string): void {
  let header: { format?: unknown; version?: unknown } | null = null;
  try {
    header = JSON.parse(line);
  } catch {
    // The error below covers this case, like any other first line that is no header.
  }
  if (header?.format !== FORMAT) {
    throw new UsageError(
      `${path}:1: this is not a cuckoo-pages journal in UTF-8; name the file that --journal wrote, or a new one`,
    );
  }
  if (!HEADERS.includes(headerOf(header.version as number))) {
    throw new UsageError(
      `${path}:1: the journal has format version ${header.version}, and this release reads up to ${VERSION}; upgrade cuckoo-pages`,
    );
  }
}

/** Whether a file is a journal of any version, judged by its first line alone. */
export function isJournal(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    for (const line of linesOf(path)) return line.subarray(0, HEADERS[0].length).includes(`{"format":"${FORMAT}"`);
  } catch {
    // A file that cannot be read is not known to be one.
  }
  return false;
}

/** Checks every line of a journal, and hands over its trials. It never changes the file. */
export function readJournal(
  path: string,
  { onStatus }: Watcher,
  onTrials?: (record: TrialsRecord, line: number) => void,
): JournalSummary {
  const summary: JournalSummary = { call: undefined, intactBytes: 0, tornLine: undefined };
  let number = 0;
  for (const bytes of linesOf(path)) {
    const line = bytes.toString().trim();
    const whole = bytes.at(-1) === NEWLINE;
    if (++number === 1 && (whole || !HEADERS.some((header) => header.startsWith(bytes.toString()))))
      checkHeader(path, line);
    if (!whole) return { ...summary, tornLine: number };
    summary.intactBytes += bytes.length;
    if (number % 256 === 0) onStatus?.(readingStatus(path, summary.intactBytes));
    // Journals that were joined with cat repeat the header.
    if (number === 1 || line === "" || HEADERS.includes(`${line}\n`)) continue;
    const record = decode(line);
    if (!record)
      throw new UsageError(`${path}:${number}: this record is damaged; delete the line to run its trials again`);
    if ("call" in record) summary.call = record;
    else onTrials?.(record, number);
  }
  return summary;
}

/** Enters the journal's trials in the ledger. `unrelated` counts the records of series that it does not want. */
export function restoreJournal(
  path: string,
  ledger: Ledger,
  watcher: Watcher = {},
): JournalSummary & { unrelated: number } {
  let unrelated = 0;
  const summary = readJournal(path, watcher, (record, line) => {
    const account = ledger.accountOf(record.series);
    if (!account) {
      unrelated++;
      return;
    }
    forEachTrial(record, (trial, value) => {
      if (account.restore(trial, value)) return;
      const which = `trial ${trial} of ${describeSeries(record.series)}`;
      throw new RunError(
        `${path}:${line}: ${which} conflicts with a different result for it; delete both and run it again`,
      );
    });
  });
  return { ...summary, unrelated };
}
