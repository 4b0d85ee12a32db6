import type { Geometry } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import { type Inserter, type Limits, NOBODY } from "./inserter.js";
import { type Kernel, kernelArray, kernelFor } from "./load-kernel.js";
import type { PageCounter } from "./page-counter.js";

/**
 * The paper's insert: the shortest chain of evictions. A failed one moves nothing, and with no limit is a proof.
 * The table lives in the kernel, and so lasts until this thread starts another.
 */
export class BreadthFirst implements Inserter {
  kicks = 0;
  private readonly kernel: Kernel;
  private readonly queue: Int32Array;

  constructor(setup: Geometry & Limits, key: Key) {
    this.kernel = kernelFor(setup, key);
    this.kernel.beginSearches(setup.maxKicks ?? Infinity, setup.maxProbes ?? Infinity);
    this.queue = kernelArray(this.kernel, this.kernel.queue, setup.n);
  }

  get probes(): number {
    return this.kernel.lastProbes();
  }

  get occupants(): Int32Array {
    return kernelArray(this.kernel, this.kernel.occupants, this.queue.length).map((stored) => stored - 1);
  }

  insert(item: number, pages?: PageCounter): number {
    const moved = this.kernel.insertBySearch(item);
    this.kicks = Math.max(0, moved);
    if (pages) for (let index = this.kernel.reached.value - 1; index >= 0; index--) pages.look(this.queue[index]);
    return moved < 0 ? item : NOBODY;
  }
}
