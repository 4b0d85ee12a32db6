import type { Geometry } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import { configurationKey } from "../../model/keys.js";
import { UsageError } from "../../support/errors.js";

export type TableKey = string | number;

interface Entry<Value> {
  key: TableKey;
  value: Value;
}

/** A slot that a search has reached, with the step that led to it. */
interface Step {
  slot: number;
  kicks: number;
  previous: Step | undefined;
}

/** A cuckoo hash table of fixed size whose buckets each lie within a page. Its hash is not cryptographic. */
export class PagedTable<Value> {
  private readonly slots: (Entry<Value> | undefined)[];
  private readonly hash: BucketHash;
  private count = 0;

  constructor(
    readonly geometry: Geometry,
    seed: string,
    private readonly maxKicks: number,
  ) {
    this.slots = new Array(geometry.n);
    this.hash = new BucketHash(geometry, configurationKey(seed, geometry));
  }

  get size(): number {
    return this.count;
  }

  get load(): number {
    return this.count / this.geometry.n;
  }

  /** Stores or replaces the key's value. Returns false, with the table unchanged, if there is no room for the key. */
  insert(key: TableKey, value: Value): boolean {
    // Objects would all hash alike, by their default text, and could be found only by identity.
    if (!["string", "number", "bigint"].includes(typeof key))
      throw new UsageError(
        `a key is a string or a number, not ${key === null ? "null" : typeof key}; give the object's id`,
      );
    let slot = this.slotOf(key);
    if (slot === undefined) {
      let step = this.findVacancy(key);
      if (!step) return false;
      for (; step.previous; step = step.previous) this.slots[step.slot] = this.slots[step.previous.slot];
      slot = step.slot;
      this.count++;
    }
    this.slots[slot] = { key, value };
    return true;
  }

  /** Reads only the key's d buckets, and so at most d pages. */
  find(key: TableKey): Value | undefined {
    const slot = this.slotOf(key);
    return slot === undefined ? undefined : this.slots[slot]?.value;
  }

  has(key: TableKey): boolean {
    return this.slotOf(key) !== undefined;
  }

  /** Returns whether the key was there. */
  remove(key: TableKey): boolean {
    const slot = this.slotOf(key);
    if (slot === undefined) return false;
    this.slots[slot] = undefined;
    this.count--;
    return true;
  }

  /** Keys and values, in the order of their slots. An insert meanwhile may move an entry past or behind the cursor. */
  *entries(): IterableIterator<[TableKey, Value]> {
    for (const entry of this.slots) if (entry) yield [entry.key, entry.value];
  }

  *keys(): IterableIterator<TableKey> {
    for (const [key] of this) yield key;
  }

  *values(): IterableIterator<Value> {
    for (const [, value] of this) yield value;
  }

  [Symbol.iterator](): IterableIterator<[TableKey, Value]> {
    return this.entries();
  }

  /** The pages that a look-up of this key may read. */
  pagesOf(key: TableKey): number[] {
    return [...new Set(Array.from(this.hash.candidatesOfKey(key), (slot) => Math.floor(slot / this.geometry.t)))];
  }

  /** The slot that holds the key now. An insert may move it. */
  slotOf(key: TableKey): number | undefined {
    return this.hash.candidatesOfKey(key).find((slot) => {
      const stored = this.slots[slot]?.key;
      return stored === key || Object.is(stored, key);
    });
  }

  /** Searches breadth-first for a chain of evictions that ends in a vacancy. It moves nothing. */
  private findVacancy(key: TableKey): Step | undefined {
    const seen = new Set<number>();
    const movers: { key: TableKey; from: Step | undefined }[] = [{ key, from: undefined }];
    for (const mover of movers) {
      for (const slot of this.hash.candidatesOfKey(mover.key)) {
        if (seen.has(slot)) continue;
        seen.add(slot);
        const step = { slot, kicks: mover.from ? mover.from.kicks + 1 : 0, previous: mover.from };
        const occupant = this.slots[slot];
        if (!occupant) return step;
        if (step.kicks < this.maxKicks) movers.push({ key: occupant.key, from: step });
      }
    }
    return undefined;
  }
}
