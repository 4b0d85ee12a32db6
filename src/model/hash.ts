// The hash from an item to its candidate slots. Every stored result depends on each bit of it, so its output may never
// change. The kernel has fast copies, which the tests hold to the same values: hash.ts, with listed.ts for the user's
// own buckets, and hash-small.ts and hash-alone.ts for the usual shapes.

import { draw, type Key, mix, offsetOf } from "./draw.js";
import { FilterLayout } from "./filter-layout.js";
import type { Geometry } from "./geometry.js";
import { type Placement, placementOf } from "./placements.js";
import { bucketSizesOf, bucketsOf, isDrawnByRule, listedBuckets } from "./variants.js";

/** Gives an item's d·k slots, bucket by bucket, in an array that the next call overwrites. */
export class BucketHash {
  private readonly slots: Int32Array;
  private readonly sizes: number[];
  private readonly key: Key;
  private readonly k: number;
  private readonly span: number;
  private readonly spans: number;
  private readonly contiguous: boolean;
  private readonly list: Int32Array | undefined;
  private readonly placement: Placement | undefined;
  private readonly filter: FilterLayout | undefined;
  private readonly pages: Int32Array;

  constructor(geometry: Geometry, key: Key) {
    const { variant, d, k, t, n } = geometry;
    if (isDrawnByRule(geometry)) throw new Error(`the hash cannot draw the buckets of ${variant}`);
    const { span, contiguous } = bucketsOf(variant, k, t);
    this.sizes = bucketSizesOf(geometry);
    this.slots = new Int32Array(d * k);
    this.key = key;
    this.k = k;
    this.span = span;
    this.placement = placementOf(geometry, n / span);
    this.filter = geometry.fingerprint === undefined ? undefined : new FilterLayout(geometry, key);
    this.pages = new Int32Array(d);
    // With a placement, every bucket is drawn in the first page and then moved.
    this.spans = this.placement ? 1 : n / span;
    this.contiguous = contiguous;
    this.list = listedBuckets(geometry);
  }

  candidates(item: number): Int32Array {
    const key = this.key;
    return this.spread(mix(item ^ key[0], key[1]), mix(item ^ key[2], key[3]));
  }

  bucketSizes(): readonly number[] {
    return this.sizes;
  }

  /** The candidates of a key of the caller's own, in place of an item's number. */
  candidatesOfKey(tableKey: string | number): Int32Array {
    const key = this.key;
    const text = String(tableKey);
    let start = key[0] ^ text.length;
    let step = typeof tableKey === "number" ? ~key[2] : key[2];
    for (let index = 0; index < text.length; index++) {
      start = mix(start ^ text.charCodeAt(index), key[1]);
      step = mix(step + start, key[3]);
    }
    return this.spread(start, step);
  }

  /**
   * Turns 64 random bits into slots. The draws come from start + step, start + 2·step, and so on. Each of those is a
   * sum of two bijections of the item, and so repeats across items as often as a random value would.
   */
  private spread(start: number, step: number): Int32Array {
    if (this.filter) return this.spreadFilter(this.filter, start, step);
    const { slots, k, span, spans, list } = this;
    const offset = offsetOf(step);
    let state = start;
    for (let first = 0; first < slots.length; first += k) {
      state = (state + step) | 0;
      // A draw from a range of one is 0, and is skipped.
      const base = spans > 1 ? Math.imul(draw(state, offset, spans), span) : 0;
      if (list) {
        state = (state + step) | 0;
        const row = k * draw(state, offset, list.length / k);
        for (let j = 0; j < k; j++) slots[first + j] = base + list[row + j];
        continue;
      }
      if (this.contiguous) {
        state = (state + step) | 0;
        const run = span > k ? base + draw(state, offset, span - k + 1) : base;
        for (let j = 0; j < k; j++) slots[first + j] = run + j;
        continue;
      }
      // Each draw has one more slot to choose from and pushes the earlier ones past itself,
      // which gives every ordered choice of k distinct slots the same chance with no retries.
      for (let j = 0; j < k; j++) {
        state = (state + step) | 0;
        const slot = base + draw(state, offset, span - k + 1 + j);
        for (let i = first; i < first + j; i++) slots[i] += (slot - 1 - slots[i]) >>> 31;
        slots[first + j] = slot;
      }
    }
    if (this.placement) this.move(this.placement, state, step);
    return slots;
  }

  /** A filter's draws skip the first four states, which two runs would use, because stored results did so. */
  private spreadFilter(filter: FilterLayout, start: number, step: number): Int32Array {
    const [anchor, fingerprint] = filter.drawItem(start + 4 * step, step);
    filter.writeBucket(this.slots, 0, anchor, fingerprint);
    filter.writeBucket(this.slots, this.k, filter.otherAnchor(anchor, fingerprint), fingerprint);
    return this.slots;
  }

  private move(drawPages: Placement, state: number, step: number): void {
    const { slots, pages, k, span } = this;
    drawPages(pages, state, step);
    for (let bucket = 0, index = 0; bucket < pages.length; bucket++) {
      const base = Math.imul(pages[bucket], span);
      for (let j = 0; j < k; j++) slots[index++] += base;
    }
  }
}
