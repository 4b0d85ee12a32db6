// This is `cuckoo-pages/filter`, and all of `cuckoo-pages-filter`. The folder imports nothing from outside itself, so it also runs in a browser.
import { type FilterErrorCode, FilterFullError, recogniseCopies, withCode, wrongType } from "./errors.js";
import { type CuckooKey, halves, hashKey } from "./hash.js";
import { type CuckooFilterJSON, fromJson, toJson } from "./json.js";
import { load, type StashedEntry, save, savedLength } from "./saved.js";
import { dimensionsFor, STASH_ENTRIES } from "./sizing.js";
import { fingerprintsIn, PackedTable } from "./table.js";
import { describe } from "./values.js";

export type { CuckooFilterJSON, CuckooKey, FilterErrorCode };
export { FilterFullError };

export interface CuckooFilterOptions {
  /** How many distinct keys it must hold: 1 to 10^9. */
  capacity: number;
  /** The most that `has` may be wrong about absent keys, when it holds that many: 1e-9 to 0.25. */
  falsePositive: number;
  /** A whole number below 2^32, by default 0. Filters with different seeds are wrong about different keys. */
  seed?: number;
}

/** This is Uint8Array<ArrayBuffer>, spelled so that TypeScript before 5.7 can read it too. */
type Bytes = ReturnType<typeof Uint8Array.of>;

/** Four copies of a key fit in its slots. The limit keeps one key from taking the whole stash. */
const MOST_COPIES = 8;

function checkNumber(name: string, value: unknown, isAllowed: (value: number) => boolean, allowed: string): void {
  if (typeof value === "number" && isAllowed(value)) return;
  const message = `${name} must be ${allowed}, not ${describe(value)}`;
  throw typeof value === "number" ? withCode("ERR_OUT_OF_RANGE", new RangeError(message)) : wrongType(message);
}

function checkOptions(options: CuckooFilterOptions): Required<CuckooFilterOptions> {
  if (typeof options !== "object" || options === null)
    throw wrongType(`a filter needs options like { capacity: 1000, falsePositive: 0.01 }, not ${describe(options)}`);
  const { capacity, falsePositive, seed = 0, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    throw wrongType(`${JSON.stringify(unknown)} is not an option; use capacity, falsePositive and seed`);
  const isWhole = (least: number, most: number) => (value: number) =>
    Number.isInteger(value) && value >= least && value <= most;
  checkNumber("capacity", capacity, isWhole(1, 1e9), "a whole number from 1 to 1e9");
  checkNumber("falsePositive", falsePositive, (rate) => rate >= 1e-9 && rate <= 0.25, "a number from 1e-9 to 0.25");
  checkNumber("seed", seed, isWhole(0, 2 ** 32 - 1), "a whole number from 0 to 2^32 - 1");
  return { capacity, falsePositive, seed };
}

/**
 * A set that keeps a few bits for each key. `has` is true for every key that was added and not deleted, and for a small
 * share of all others. The hash is not for keys that an attacker chooses.
 */
export class CuckooFilter {
  #capacity = 0;
  #seed = 0;
  #size = 0;
  #table: PackedTable;
  /** The few entries that found no slot. Each key held has one entry, here or in the table. */
  #stash: StashedEntry[] = [];
  /** Only a delete can open a path for a stashed entry, so without one it is not searched for again. */
  #mayUnstash = true;

  constructor(options: CuckooFilterOptions) {
    const { capacity, falsePositive, seed } = checkOptions(options);
    const { bits, pages } = dimensionsFor(capacity, falsePositive);
    this.#capacity = capacity;
    this.#seed = seed | 0;
    this.#table = PackedTable.create(bits, pages);
  }

  /** Opens what `toBytes` returned, in this release or an earlier one. The bytes are copied. */
  static fromBytes(bytes: Uint8Array | ArrayBufferLike): CuckooFilter {
    const { capacity, seed, table, stash } = load(bytes);
    // The smallest filter is made, and its parts replaced, so that the saved sizes hold whatever would be chosen today.
    const filter = new CuckooFilter({ capacity: 1, falsePositive: 0.25 });
    filter.#capacity = capacity;
    filter.#seed = seed;
    filter.#table = table;
    filter.#stash = stash;
    filter.#size = stash.length;
    for (let slot = 0; slot < table.slots; slot++) filter.#size += +(table.read(slot) !== 0);
    return filter;
  }

  /** Opens what `toJSON` returned, as `JSON.parse` gives it back. */
  static fromJSON(value: CuckooFilterJSON): CuckooFilter {
    return CuckooFilter.fromBytes(fromJson(value));
  }

  get seed(): number {
    return this.#seed >>> 0;
  }

  /** The keys held, counting each copy. */
  get size(): number {
    return this.#size;
  }

  /** The distinct keys that it was made for. Adds past that succeed while there is room. */
  get capacity(): number {
    return this.#capacity;
  }

  /** The length of `toBytes()`, and about the memory that it takes. */
  get byteLength(): number {
    return savedLength(this.#table.bits, this.#table.pages, this.#stash.length);
  }

  /** The calculated chance that `has` is true for an absent key, at the present size. */
  get falsePositiveRate(): number {
    const { slots, bits } = this.#table;
    return -Math.expm1(this.#size * Math.log1p(-2 / (slots * fingerprintsIn(bits))));
  }

  /** Stores a copy of the key, even if it has one. Throws a `FilterFullError` if there is no room. */
  add(key: CuckooKey): void {
    if (!this.tryAdd(key)) throw this.#refusal(key);
  }

  /** As `add`, but returns whether there was room. If there was not, nothing has changed. */
  tryAdd(key: CuckooKey): boolean {
    hashKey(key, this.#seed);
    const table = this.#table;
    const anchor = table.anchorOf(halves[0], halves[1]);
    const fingerprint = table.fingerprintOf(halves[1]);
    if (this.#isStashed(anchor, fingerprint) && this.#copies(anchor, fingerprint) >= MOST_COPIES) return false;
    if (!table.insert(anchor, fingerprint) && !this.#tryStash(anchor, fingerprint)) return false;
    this.#size++;
    return true;
  }

  /** False means that the key is certainly absent. */
  has(key: CuckooKey): boolean {
    hashKey(key, this.#seed);
    const table = this.#table;
    const anchor = table.anchorOf(halves[0], halves[1]);
    const fingerprint = table.fingerprintOf(halves[1]);
    return table.has(anchor, fingerprint) || this.#isStashed(anchor, fingerprint);
  }

  /** Removes one copy, and returns whether there was one. Deleting a key that was never added can remove another. */
  delete(key: CuckooKey): boolean {
    hashKey(key, this.#seed);
    const table = this.#table;
    const anchor = table.anchorOf(halves[0], halves[1]);
    const fingerprint = table.fingerprintOf(halves[1]);
    const index = this.#stashIndex(anchor, fingerprint);
    if (index >= 0) this.#stash.splice(index, 1);
    else if (table.remove(anchor, fingerprint)) this.#mayUnstash = true;
    else return false;
    this.#size--;
    return true;
  }

  /** Removes every key. The filter keeps its capacity, its seed and its memory. */
  clear(): void {
    this.#table.bytes.fill(0);
    this.#stash = [];
    this.#size = 0;
    this.#mayUnstash = true;
  }

  /** `JSON.stringify` calls this. The text is a third longer than the bytes. */
  toJSON(): CuckooFilterJSON {
    return toJson(this.toBytes());
  }

  /** The whole filter, with a version and a checksum. The bytes are the same on every platform. */
  toBytes(): Bytes {
    return save({ capacity: this.#capacity, seed: this.#seed, table: this.#table, stash: this.#stash });
  }

  #isEntry(entry: StashedEntry, anchor: number, fingerprint: number): boolean {
    return entry.fingerprint === fingerprint && entry.anchor === this.#table.lowerAnchor(anchor, fingerprint);
  }

  #stashIndex(anchor: number, fingerprint: number): number {
    let index = this.#stash.length - 1;
    while (index >= 0 && !this.#isEntry(this.#stash[index], anchor, fingerprint)) index--;
    return index;
  }

  /** Nearly every call ends at the first test. */
  #isStashed(anchor: number, fingerprint: number): boolean {
    return this.#stash.length > 0 && this.#stashIndex(anchor, fingerprint) >= 0;
  }

  #copies(anchor: number, fingerprint: number): number {
    const stashed = this.#stash.filter((entry) => this.#isEntry(entry, anchor, fingerprint));
    return stashed.length + this.#table.copies(anchor, fingerprint);
  }

  /** A full stash first offers its entries to the table. If any is taken there is room, so a refusal moves nothing. */
  #tryStash(anchor: number, fingerprint: number): boolean {
    const table = this.#table;
    if (this.#stash.length === STASH_ENTRIES && this.#mayUnstash) {
      this.#stash = this.#stash.filter((entry) => !table.insert(entry.anchor, entry.fingerprint));
      this.#mayUnstash = false;
    }
    if (this.#stash.length === STASH_ENTRIES) return false;
    this.#stash.push({ anchor: table.lowerAnchor(anchor, fingerprint), fingerprint });
    return true;
  }

  #refusal(key: CuckooKey): FilterFullError {
    hashKey(key, this.#seed);
    const copies = this.#copies(this.#table.anchorOf(halves[0], halves[1]), this.#table.fingerprintOf(halves[1]));
    // With four copies, the key's own slots hold nothing else.
    if (copies >= 4)
      return new FilterFullError("copies", `too many copies of this key: the filter has ${copies}; add each key once`);
    const fix = this.#size < this.#capacity ? "add each key once, or make" : "make";
    return new FilterFullError(
      "full",
      `the filter is full, with ${this.#size} keys for a capacity of ${this.#capacity}; ${fix} a larger one`,
    );
  }
}

recogniseCopies(CuckooFilter, "CuckooFilter");

// Node's console.log shows no private field, and calls this instead. It is not in the class, whose types then need no symbols.
Object.defineProperty(CuckooFilter.prototype, Symbol.for("nodejs.util.inspect.custom"), {
  value(this: CuckooFilter): string {
    const { size, capacity, falsePositiveRate, byteLength, seed } = this;
    const rate = Number(falsePositiveRate.toPrecision(3));
    return `CuckooFilter { size: ${size}, capacity: ${capacity}, falsePositiveRate: ${rate}, byteLength: ${byteLength}, seed: ${seed} }`;
  },
});
