import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { RunError } from "../../model/errors.js";
import { causeOf } from "../../model/system-errors.js";

const ITEMS_PER_BATCH = 2048;

export interface Name {
  line: number;
  /** Null if the file has no keys. */
  key: string | null;
}

/** The line and the key of each item. They could outweigh the table, so all but the last few wait on disk. */
export class Names {
  private lines: number[] = [];
  private keys: string[] = [];
  private descriptor: number | undefined;
  /** Where each batch ends in the file. */
  private readonly ends = [0];

  add(line: number, key: string | undefined): void {
    if (key !== undefined) this.keys.push(key);
    if (this.lines.push(line) === ITEMS_PER_BATCH) this.spill();
  }

  /** For rising item numbers. */
  of(items: Iterable<number>): Name[] {
    let batch = { number: -1, lines: [] as number[], keys: [] as string[] };
    return Array.from(items, (item) => {
      const number = Math.floor(item / ITEMS_PER_BATCH);
      if (number !== batch.number) batch = { number, ...this.read(number) };
      return { line: batch.lines[item % ITEMS_PER_BATCH], key: batch.keys[item % ITEMS_PER_BATCH] ?? null };
    });
  }

  forEachKey(visit: (key: string, item: number) => void): void {
    for (let number = 0; number < this.ends.length; number++) {
      const { keys } = this.read(number);
      for (let index = 0; index < keys.length; index++) visit(keys[index], number * ITEMS_PER_BATCH + index);
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
  }

  private spill(): void {
    const bytes = Buffer.from(JSON.stringify({ lines: this.lines, keys: this.keys }));
    try {
      if (this.descriptor === undefined) {
        // The file lives on without its name, so no way of ending can leave it behind.
        const folder = mkdtempSync(join(tmpdir(), "cuckoo-pages-"));
        this.descriptor = openSync(join(folder, "names"), "w+");
        rmSync(folder, { recursive: true });
      }
      writeFileSync(this.descriptor, bytes);
    } catch (error) {
      throw new RunError(`cannot keep the keys in ${tmpdir()}: ${causeOf(error)}; set TMPDIR to a folder with room`);
    }
    this.ends.push(this.ends[this.ends.length - 1] + bytes.length);
    [this.lines, this.keys] = [[], []];
  }

  private read(number: number): { lines: number[]; keys: string[] } {
    if (number === this.ends.length - 1) return { lines: this.lines, keys: this.keys };
    const bytes = Buffer.allocUnsafe(this.ends[number + 1] - this.ends[number]);
    readSync(this.descriptor as number, bytes, 0, bytes.length, this.ends[number]);
    return JSON.parse(bytes.toString());
  }
}
