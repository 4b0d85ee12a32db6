import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RunError } from "../../../support/errors.js";
import { causeOf } from "../../../support/system-errors.js";
import { digestOf } from "./repeats.js";

const BATCH = 4096;
/** A batch holds the line number of each item, then the end of each key, and then the keys in UTF-16. */
const HEAD_BYTES = 8 * BATCH;

export interface Name {
  line: number;
  /** The key is null if the file has none. */
  key: string | null;
}

class Batch {
  readonly bytes: Buffer;
  readonly lines: Uint32Array;
  readonly ends: Uint32Array;
  readonly units: Uint16Array;

  constructor(length: number) {
    const buffer = new ArrayBuffer(HEAD_BYTES + 2 * length);
    this.bytes = Buffer.from(buffer);
    this.lines = new Uint32Array(buffer, 0, BATCH);
    this.ends = new Uint32Array(buffer, 4 * BATCH, BATCH);
    this.units = new Uint16Array(buffer, HEAD_BYTES);
  }

  startOf(index: number): number {
    return index === 0 ? 0 : this.ends[index - 1];
  }
}

/** Keeps the line number and the key of each item. They could outweigh the table, so all but the latest are on disk. */
export class Names {
  /** This has a 1 for each item whose key comes with different buckets, and so does not identify it. */
  doubtful: Uint8Array | undefined;
  private count = 0;
  private last = new Batch(16 * BATCH);
  private spare = new Uint16Array();
  private descriptor: number | undefined;
  /** Where each batch ends in the file. */
  private readonly offsets = [0];
  private loaded: { number: number; batch: Batch } | undefined;

  /** The key is the text from `start` up to `end`. */
  add(line: number, text: Uint16Array, start: number, end: number): void {
    const index = this.count++ % BATCH;
    let at = this.last.startOf(index);
    if (at + end - start > this.last.units.length) {
      const longer = new Batch(2 * (at + end - start));
      this.last.bytes.copy(longer.bytes);
      this.last = longer;
    }
    const { lines, ends, units } = this.last;
    for (let from = start; from < end; from++) units[at++] = text[from];
    lines[index] = line;
    ends[index] = at;
    if (index === BATCH - 1) this.spill();
  }

  addText(line: number, key: string): void {
    if (key.length > this.spare.length) this.spare = new Uint16Array(2 * key.length);
    for (let index = 0; index < key.length; index++) this.spare[index] = key.charCodeAt(index);
    this.add(line, this.spare, 0, key.length);
  }

  /** Looks up some items. It is quickest if their numbers rise. */
  of(items: Iterable<number>): Name[] {
    return Array.from(items, (item) => {
      const [batch, index] = [this.batchOf(item), item % BATCH];
      const key = batch.bytes.toString(
        "utf16le",
        HEAD_BYTES + 2 * batch.startOf(index),
        HEAD_BYTES + 2 * batch.ends[index],
      );
      return { line: batch.lines[index], key: key || null };
    });
  }

  /** Equal keys have equal digests. An item with no key, or a doubtful one, has one of its own. */
  digestOf(item: number): number {
    const batch = this.batchOf(item);
    const [start, end] = [batch.startOf(item % BATCH), batch.ends[item % BATCH]];
    return start === end || this.doubtful?.[item] ? -1 - item : digestOf(batch.units, start, end);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private spill(): void {
    const length = HEAD_BYTES + 2 * this.last.ends[BATCH - 1];
    try {
      if (this.descriptor === undefined) {
        // The file is unlinked while it is open, so that no way of ending the process can leave it behind.
        const folder = mkdtempSync(join(tmpdir(), "cuckoo-pages-"));
        this.descriptor = openSync(join(folder, "names"), "w+");
        rmSync(folder, { recursive: true });
      }
      writeFileSync(this.descriptor, this.last.bytes.subarray(0, length));
    } catch (error) {
      throw new RunError(`cannot keep the keys in ${tmpdir()}: ${causeOf(error)}; set TMPDIR to a folder with room`);
    }
    this.offsets.push(this.offsets[this.offsets.length - 1] + length);
  }

  private batchOf(item: number): Batch {
    const number = Math.floor(item / BATCH);
    if (number === this.offsets.length - 1) return this.last;
    // No batch is longer than the last one, whose buffer only ever grows.
    this.loaded ??= { number: -1, batch: new Batch(this.last.units.length) };
    const { loaded, offsets } = this;
    if (loaded.number !== number) {
      readSync(
        this.descriptor as number,
        loaded.batch.bytes,
        0,
        offsets[number + 1] - offsets[number],
        offsets[number],
      );
      loaded.number = number;
    }
    return loaded.batch;
  }
}
