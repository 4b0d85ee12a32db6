import { RunError } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import { bucketsOf } from "../model/variants.js";
import { KERNEL_BINARY } from "./kernel.generated.js";

/** The exports of kernel/index.ts. */
export interface Kernel {
  memory: WebAssembly.Memory;
  occupants: WebAssembly.Global;
  queue: WebAssembly.Global;
  rejected: WebAssembly.Global;
  reached: WebAssembly.Global;
  layOut(n: number, rejections: number): number;
  setGeometry(d: number, k: number, span: number, spans: number, contiguous: boolean): void;
  setKey(word0: number, word1: number, word2: number, word3: number): void;
  fill(
    limit: number,
    wanted: number,
    earlyLanes: number,
    earlyPatience: number,
    lanes: number,
    patience: number,
  ): number;
  beginSearches(maxKicks: number, maxProbes: number): void;
  insertBySearch(item: number): number;
  lastProbes(): number;
}

const MEMORY_PAGE_BYTES = 65536;

let shared: Kernel | undefined;
let memoryPages = 0;

/** This thread's one kernel, set up for an instance. It holds one table at a time, in a memory that only grows. */
export function kernelFor({ variant, d, k, t, n }: Geometry, key: Key, rejections = 0): Kernel {
  try {
    shared ??= new WebAssembly.Instance(new WebAssembly.Module(KERNEL_BINARY)).exports as unknown as Kernel;
    const needed = shared.layOut(n, rejections);
    if (needed > memoryPages) {
      shared.memory.grow(needed - shared.memory.buffer.byteLength / MEMORY_PAGE_BYTES);
      memoryPages = needed;
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new RunError(`no memory for a table of ${n} slots; lower --n or --jobs, or lift any ulimit -v`);
  }
  const { span, contiguous } = bucketsOf(variant, k, t);
  shared.setGeometry(d, k, span, n / span, contiguous);
  shared.setKey(key[0], key[1], key[2], key[3]);
  return shared;
}

/** A view of one of the kernel's arrays, valid until the next call of `kernelFor`. */
export function kernelArray(kernel: Kernel, address: WebAssembly.Global, length: number): Int32Array {
  return new Int32Array(kernel.memory.buffer, address.value >>> 0, length);
}
