// Keeps the candidates that a variant's rule has drawn, since running the rule again for each kick would be slow.

import type { Key } from "../../model/draw.js";
import type { Geometry } from "../../model/geometry.js";
import { BucketDrawer, ENDS_BUCKET, SLOT_BITS } from "./bucket-drawer.js";
import type { RuleInstance } from "./instance.js";

const CHUNK_BITS = 10;
const CHUNK_ITEMS = 2 ** CHUNK_BITS;

/** Holds CHUNK_ITEMS items. Its item i has the slots from `starts[i]` up to `starts[i + 1]`. */
interface ItemChunk {
  starts: Int32Array;
  slots: Int32Array;
}

/** It takes four bytes for each candidate and for each item. Under churn, the chunks of deleted items are dropped. */
export class DrawnInstance implements RuleInstance {
  private readonly drawer: BucketDrawer;
  private readonly chunks: (ItemChunk | undefined)[] = [];
  private drawn: number;

  /** No item before `first` will be asked for. */
  constructor(geometry: Geometry, key: Key, first = 0) {
    this.drawn = first - (first % CHUNK_ITEMS);
    this.chunks.length = this.drawn / CHUNK_ITEMS;
    this.drawer = new BucketDrawer(geometry, key, this.drawn);
  }

  candidates(item: number): number[] {
    const { starts, slots } = this.chunkOf(item);
    const first = starts[item % CHUNK_ITEMS];
    const own = new Array<number>(starts[(item % CHUNK_ITEMS) + 1] - first);
    for (let index = 0; index < own.length; index++) own[index] = slots[first + index] & SLOT_BITS;
    return own;
  }

  bucketSizes(item: number): number[] {
    const { starts, slots } = this.chunkOf(item);
    const sizes: number[] = [];
    for (let at = starts[item % CHUNK_ITEMS], size = 1; at < starts[(item % CHUNK_ITEMS) + 1]; at++, size++) {
      if ((slots[at] & ENDS_BUCKET) === 0) continue;
      sizes.push(size);
      size = 0;
    }
    return sizes;
  }

  isCandidate(item: number, slot: number): boolean {
    const { starts, slots } = this.chunkOf(item);
    for (let at = starts[item % CHUNK_ITEMS]; at < starts[(item % CHUNK_ITEMS) + 1]; at++)
      if ((slots[at] & SLOT_BITS) === slot) return true;
    return false;
  }

  forgetBefore(item: number): void {
    if (item >= CHUNK_ITEMS) this.chunks[(item >> CHUNK_BITS) - 1] = undefined;
  }

  private chunkOf(item: number): ItemChunk {
    while (this.drawn <= item) this.drawNext();
    return this.chunks[item >> CHUNK_BITS] as ItemChunk;
  }

  private drawNext(): void {
    const width = this.drawer.next();
    const index = this.drawn++ % CHUNK_ITEMS;
    if (index === 0)
      this.chunks.push({ starts: new Int32Array(CHUNK_ITEMS + 1), slots: new Int32Array(CHUNK_ITEMS * width) });
    const chunk = this.chunks[this.chunks.length - 1] as ItemChunk;
    const first = chunk.starts[index];
    if (first + width > chunk.slots.length) {
      const longer = new Int32Array(2 * (first + width));
      longer.set(chunk.slots);
      chunk.slots = longer;
    }
    for (let at = 0; at < width; at++) chunk.slots[first + at] = this.drawer.row[at];
    chunk.starts[index + 1] = first + width;
    if (index === CHUNK_ITEMS - 1 && first + width < chunk.slots.length)
      chunk.slots = chunk.slots.slice(0, first + width);
  }
}
