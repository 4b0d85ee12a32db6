import { anchorsOf, drawnFingerprintsOf, type Geometry } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import type { ValueOf } from "../../model/settings.js";
import { bucketsOf, listedBuckets } from "../../model/variants.js";
import { RunError } from "../../support/errors.js";
import { KERNEL_BINARY, type KernelGlobal } from "./kernel.generated.js";

/** A constant or variable of the kernel. WebAssembly's own types are not named, as a user's TypeScript may lack them. */
interface KernelValue {
  value: number;
}

/** The exports of kernel/index.ts. */
export interface Kernel extends Record<KernelGlobal, KernelValue> {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  layOut(n: number, givenNumbers: number, rejections: number): number;
  setGeometry(d: number, k: number, span: number, spans: number, contiguous: boolean): void;
  setGiven(items: number, numbers: number, run: number, unit: number): void;
  setListed(buckets: number): void;
  setKey(word0: number, word1: number, word2: number, word3: number): void;
  setPlacement(hashing: number, pages: number): void;
  setFilter(anchors: number, fingerprints: number): void;
  setPageSize(slots: number): void;
  setPolicy(strategy: number, maxKicks: number, maxProbes: number): void;
  beginWalks(limit: number): void;
  walk(limit: number, lanes: number, patience: number): void;
  finish(limit: number, wanted: number): number;
  finishInAnyOrder(limit: number, wanted: number): number;
  fillByInserts(limit: number, wanted: number): number;
  beginRecords(): void;
  endRecords(): number;
  RECORDS: { value: number };
  beginInserts(): void;
  forgoItems(): void;
  insert(item: number, countsPages: boolean, isLast: boolean): number;
  insertRange(first: number, end: number, wanted: number): number;
  insertUntilFailure(first: number, end: number, isLast: boolean): number;
  remove(item: number): number;
  churnRange(first: number, end: number, live: number, stashed: number, stash: number): number;
  canPair(): number;
  rampPaired(period: number, stash: number): void;
  liveExactly(live: number, end: number, stashed: number, stash: number): number;
  beginSplitting(rule: number, maxKicks: number): void;
  countKicking(first: number, items: number): number;
  splitWalks(first: number, items: number, leastChance: number): void;
  countDistances(maxKicks: number, first: number, items: number, hasOnlyGrown: boolean): void;
  hashForHost(item: number, isNew: boolean): number;
  rejection(index: number): number;
  lastProbes(): number;
  lastKicks(): number;
  beginWitness(most: number): void;
  growWitness(item: number): number;
}

/** Readies the kernel for the first `items` items of an instance, of which up to `rejections` may fail. */
export type Loader = (key: Key, items: number, rejections: number) => Kernel;

/**
 * No strategy needs more bytes per slot: 12 for occupant, queue and parent, and the rest for labels, bits and pages.
 */
export const BYTES_PER_SLOT = 16;
/** WebAssembly can address no more memory than this. */
export const MAX_KERNEL_BYTES = 2 ** 32;
const MEMORY_PAGE_BYTES = 65536;

const HASHINGS: Record<ValueOf<"hashing">, KernelGlobal> = {
  independent: "INDEPENDENT",
  distinct: "DISTINCT",
  split: "SPLIT",
};

let shared: Kernel | undefined;
let memoryPages = 0;
let tablesBegun = 0;
/** The list of buckets that was last copied into the kernel. */
let loadedList: Int32Array | undefined;

/**
 * This thread's one kernel, laid out for a table. It holds one table at a time, in a memory that only grows. Given
 * candidates keep their address as long as n is the same.
 */
export function kernelFor(n: number, givenNumbers: number, rejections: number): Kernel {
  tablesBegun++;
  try {
    if (4 * givenNumbers >= MAX_KERNEL_BYTES) throw new RangeError();
    shared ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BINARY)).exports as unknown as Kernel;
    const needed = shared.layOut(n, givenNumbers, rejections);
    if (needed > memoryPages) {
      shared.memory.grow(needed - shared.memory.buffer.byteLength / MEMORY_PAGE_BYTES);
      memoryPages = needed;
    }
    return shared;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RunError(`no memory for a table of ${n} slots; lower --n or --jobs, or lift any ulimit -v`);
  }
}

/** Keeps hold of a table in the kernel between calls. Any later table overwrites it, and asking for it then is an error. */
export function holdTable(kernel: Kernel): () => Kernel {
  const number = tablesBegun;
  return () => {
    if (number !== tablesBegun) throw new Error("this table is gone, since its thread has begun another");
    return kernel;
  };
}

/** Loads the instance that a key stands for. Nothing is stored: the kernel hashes candidates whenever it needs them. */
export function loaderOf(geometry: Geometry): Loader {
  const { variant, d, k, t, n, hashing, fingerprint } = geometry;
  const [anchors, fingerprints] = fingerprint ? [anchorsOf(geometry), drawnFingerprintsOf(geometry)] : [0, 0];
  const { span, contiguous } = bucketsOf(variant, k, t);
  const list = listedBuckets(geometry);
  const setUp = (rejections: number): Kernel => {
    const kernel = kernelFor(n, 0, rejections);
    if (list && list !== loadedList) kernelArray(kernel, kernel.LIST, list.length).set(list);
    loadedList = list;
    kernel.setListed(list ? list.length / k : 0);
    kernel.setGeometry(d, k, span, n / span, contiguous);
    kernel.setPlacement(kernel[HASHINGS[hashing ?? "independent"]].value, n / span);
    kernel.setFilter(anchors, fingerprints);
    kernel.setGiven(0, 0, 1, 1);
    return kernel;
  };
  /**
   * This loader's last table. If no other has been begun since, only the key must be set, which speeds up tiny tables.
   */
  let last: { kernel: Kernel; rejections: number; table: number } | undefined;
  return (key, _items, rejections) => {
    if (last?.table === tablesBegun && last.rejections === rejections) last.table = ++tablesBegun;
    else last = { kernel: setUp(rejections), rejections, table: tablesBegun };
    last.kernel.setKey(key[0], key[1], key[2], key[3]);
    return last.kernel;
  };
}

/** A view of one of the kernel's arrays, valid until its memory next grows. */
export function kernelArray(kernel: Kernel, address: KernelValue, length: number): Int32Array {
  return new Int32Array(kernel.memory.buffer, address.value >>> 0, length);
}

/**
 * Returns a buffer and an offset with room for `bytes`. It lends the memory of an idle table of n slots if they fit.
 */
export function scratchOf(n: number, bytes: number): [buffer: ArrayBuffer, offset: number] {
  return shared && bytes <= 12 * n ? [shared.memory.buffer, shared.occupants.value >>> 0] : [new ArrayBuffer(bytes), 0];
}
