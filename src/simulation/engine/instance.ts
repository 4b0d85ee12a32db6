// An instance gives each item of one trial its candidates.

import { sum } from "../../support/collections.js";
import type { Kernel } from "./load-kernel.js";

export interface Instance {
  /** An item's slots, bucket by bucket. The next call may overwrite them. */
  candidates(item: number): ArrayLike<number>;
  bucketSizes(item: number): readonly number[];
}

/** An instance as an insert rule needs it. */
export interface RuleInstance extends Instance {
  /** Each call gives a new array, which the rule may keep. */
  candidates(item: number): number[];
  isCandidate(item: number, slot: number): boolean;
  /** Says that no item before this one will be asked for again. */
  forgetBefore(item: number): void;
}

/** The kernel's rows are interleaved in fours, so an item's slots lie this many words apart. */
const STRIDE = 4;

/** Reads the candidates that the kernel hashes or was given. It stores nothing, and is quicker than model/hash.ts. */
export class KernelInstance implements RuleInstance {
  private readonly words: Int32Array;
  private readonly width: number;
  private newest = 0;
  /** The item that was last hashed, and the position of its first candidate in `words`. */
  private hashed = -1;
  private first = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly sizes: number[],
  ) {
    // The rows lie before the slots, so this view is short however large the table is.
    this.words = new Int32Array(kernel.memory.buffer, 0, kernel.LIST.value / 4);
    this.width = sum(sizes);
  }

  candidates(item: number): number[] {
    const { words, width } = this;
    const first = this.rowOf(item);
    // V8 makes a literal much faster than it fills an array, and four candidates are the usual case.
    if (width === 4) return [words[first], words[first + STRIDE], words[first + 2 * STRIDE], words[first + 3 * STRIDE]];
    const slots = new Array<number>(width);
    for (let index = 0; index < width; index++) slots[index] = words[first + STRIDE * index];
    return slots;
  }

  isCandidate(item: number, slot: number): boolean {
    const first = this.rowOf(item);
    // Which candidate matches cannot be predicted, so all are compared with no branch.
    let matches = 0;
    for (let index = 0; index < this.width; index++) matches |= +(this.words[first + STRIDE * index] === slot);
    return matches !== 0;
  }

  bucketSizes(): readonly number[] {
    return this.sizes;
  }

  forgetBefore(): void {}

  private rowOf(item: number): number {
    if (item !== this.hashed) {
      if (item > this.newest) this.newest = item;
      this.first = this.kernel.hashForHost(item, item === this.newest) >> 2;
      this.hashed = item;
    }
    return this.first;
  }
}
