import { appendFileSync, closeSync, fsyncSync, openSync, readSync, statSync, truncateSync, writeSync } from "node:fs";
import { largest } from "../../../support/collections.js";
import type { Notify } from "../../../support/errors.js";
import { RunError, UsageError } from "../../../support/errors.js";
import { realPath } from "../../../support/real-path.js";
import type { Watcher } from "../../../support/status.js";
import { causeOf } from "../../../support/system-errors.js";
import type { Ledger } from "../ledger.js";
import type { Block } from "../measure.js";
import type { Store } from "../runner.js";
import type { TrialValue } from "../series.js";
import { type CallRecord, DIRECT_COMMANDS_SINCE, encodeCall, encodeTrials, headerOf, versionFor } from "./format.js";
import { JournalLock } from "./lock.js";
import { readJournal, restoreJournal } from "./read.js";

/** Changes one digit of the header, so that no crash can leave it half done. */
function raiseVersion(path: string, version: number): void {
  const descriptor = openSync(path, "r+");
  try {
    const start = Buffer.alloc(256);
    readSync(descriptor, start, 0, start.length, 0);
    const [before, digit] = /^.*?"version"\s*:\s*(?=(\d))/.exec(start.toString("latin1")) as string[];
    if (Number(digit) < version) writeSync(descriptor, String(version), before.length);
  } finally {
    closeSync(descriptor);
  }
}

/** A journal that this process alone appends to. */
export class Journal implements Store {
  /** The version that the file's header is known to have reached. */
  private version = 1;

  private constructor(
    private readonly path: string,
    private readonly descriptor: number,
    private readonly lock: JournalLock,
  ) {}

  /** Creates the journal, or enters its trials in the ledger. A file that fails any check is left as it was. */
  static async open(
    path: string,
    call: CallRecord,
    ledger: Ledger | undefined,
    notify: Notify,
    watcher: Watcher = {},
  ): Promise<Journal> {
    let journal: Journal;
    try {
      if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error("it is not a plain file");
      const descriptor = openSync(path, "a");
      watcher.onStatus?.({ what: `locking ${path}` });
      journal = new Journal(path, descriptor, await JournalLock.acquire(realPath(path)));
    } catch (error) {
      if (error instanceof RunError) throw error;
      throw new UsageError(`--journal ${path} cannot be written: ${causeOf(error)}; choose another path`);
    }
    try {
      journal.resume(call, ledger, notify, watcher);
      return journal;
    } catch (error) {
      journal.lock.release();
      closeSync(journal.descriptor);
      throw error;
    }
  }

  restore(ledger: Ledger): void {
    restoreJournal(this.path, ledger);
  }

  append({ series, first, step }: Block, values: TrialValue[][]): void {
    this.allow(largest(series.map(versionFor)));
    const lines = series.map((each, column) => encodeTrials(each, first, step, values[column]));
    this.change(() => appendFileSync(this.descriptor, lines.join("")));
  }

  close(): void {
    try {
      if (this.lock.held) this.change(() => fsyncSync(this.descriptor));
    } finally {
      this.lock.release();
      closeSync(this.descriptor);
    }
  }

  private resume(call: CallRecord, ledger: Ledger | undefined, notify: Notify, watcher: Watcher): void {
    const found = ledger
      ? restoreJournal(this.path, ledger, watcher)
      : { ...readJournal(this.path, watcher), unrelated: 0 };
    if (found.tornLine !== undefined) {
      notify(`${this.path}:${found.tornLine}: dropped a torn last line; its trials will run again`);
      // The file is truncated by its name, since Windows cannot truncate through a descriptor that appends.
      this.change(() => truncateSync(this.path, found.intactBytes));
    }
    if (found.unrelated > 0)
      notify(`${this.path} also holds trials of other seeds, tables or limits; they are not used`);
    const isNewCall = !found.call || encodeCall(found.call) !== encodeCall(call);
    const version = ledger
      ? largest([1, ...ledger.passes.flat().map(({ series }) => versionFor(series))])
      : DIRECT_COMMANDS_SINCE;
    if (found.intactBytes > 0) this.allow(version);
    const opening = (found.intactBytes === 0 ? headerOf(version) : "") + (isNewCall ? encodeCall(call) : "");
    this.change(() => appendFileSync(this.descriptor, opening));
  }

  private allow(version: number): void {
    if (version > this.version) this.change(() => raiseVersion(this.path, version));
    this.version = Math.max(this.version, version);
  }

  /** A write that fails part-way leaves a torn last line, which the next run drops. */
  private change(write: () => void): void {
    if (!this.lock.held) throw new RunError(`another process has taken over ${this.path}; let it finish the run`);
    try {
      write();
    } catch (error) {
      throw new RunError(
        `cannot write to ${this.path}: ${causeOf(error)}; its trials are safe, so make room and run the same command again`,
      );
    }
  }
}
