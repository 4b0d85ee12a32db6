// model/hash.ts, four items at a time. That file explains the steps.

import { seedChoices } from "./choices";
import { draw, mix, offsetOf, prepareDraws, scaleOf, upperHalf } from "./draws";
import { anchors, drawAnchors, drawFilterSlots } from "./filter-layout";
import { gather, givenItems, run, unit } from "./given";
import { hashSmall, setSmallShape } from "./hash-small";
import { drawListed, listed } from "./listed";
import { CANDIDATES, ITEMS, KEY, PAGES, set } from "./memory";
import { drawPages, hasPlacement } from "./placements";

/** Candidates per item: d·k. */
export let width: i32 = 0;
export let d: i32 = 0;
export let k: i32 = 0;
export let span: i32 = 0;
export let spans: i32 = 0;
export let contiguous: bool = false;
let isSmall: bool = false;
let spanScale: v128 = f64x2.splat(0);
let firstScale: v128 = f64x2.splat(0);
let scaleStep: v128 = f64x2.splat(0);
let key0: v128 = i32x4.splat(0);
let key1: v128 = i32x4.splat(0);
let key2: v128 = i32x4.splat(0);
let key3: v128 = i32x4.splat(0);

export function setGeometry(buckets: i32, bucketSize: i32, spanSize: i32, spanCount: i32, isContiguous: bool): void {
  d = buckets;
  width = d * bucketSize;
  k = bucketSize;
  span = spanSize;
  spans = spanCount;
  contiguous = isContiguous;
  isSmall = setSmallShape(d, k, span, spans, contiguous);
  spanScale = scaleOf(spans);
  firstScale = scaleOf(span - k + 1);
  scaleStep = scaleOf(1);
  prepareDraws();
}

export function setKey(word0: i32, word1: i32, word2: i32, word3: i32): void {
  key0 = i32x4.splat(word0);
  key1 = i32x4.splat(word1);
  key2 = i32x4.splat(word2);
  key3 = i32x4.splat(word3);
  set(KEY, 0, word0);
  set(KEY, 1, word1);
  set(KEY, 2, word2);
  set(KEY, 3, word3);
  seedChoices(word0, word1, word2, word3);
}

/** Every bucket is the k slots from a multiple of k, in order. */
export function isAligned(): bool {
  return k === 1 ? givenItems > 0 || span === 1 : givenItems > 0 ? unit === k : contiguous && span === k;
}

/** The buckets are neither given, nor listed, nor a filter's, nor moved to other pages. */
export function hasPaperHashing(): bool {
  return (givenItems | listed | anchors | i32(hasPlacement)) === 0;
}

export function isHashedFilter(): bool {
  return givenItems === 0 && anchors > 0;
}

/** Every bucket is k slots in a row. */
export function hasRuns(): bool {
  return givenItems > 0 ? run === k : contiguous;
}

/** For aligned buckets: writes a vector of bucket numbers for each of the d buckets of four stored items. */
export function hashBuckets(stored: v128, out: usize): void {
  if (givenItems > 0) {
    gather(stored, out, 1, 1);
    return;
  }
  const item = i32x4.sub(stored, i32x4.splat(1));
  const step = mix(v128.xor(item, key2), key3);
  let state = mix(v128.xor(item, key0), key1);
  if (hasPlacement || anchors > 0) {
    state = i32x4.add(state, i32x4.mul(step, i32x4.splat(2 * d)));
    if (anchors > 0) drawAnchors(state, step, out);
    else drawPages(state, step, d, out);
    return;
  }
  // Below a power of two, a draw is the top bits of its word.
  const shift = spans > 1 && popcnt(spans) === 1 ? clz(spans) + 1 : 0;
  for (let at = out, end = out + ((<usize>d) << 4); at < end; at += 16) {
    state = i32x4.add(state, step);
    if (shift > 0) v128.store(at, v128.xor(i32x4.shr_u(mix(state, i32x4.splat(0)), shift), i32x4.splat(spans >> 1)));
    else v128.store(at, draw(state, offsetOf(step), offsetOf(upperHalf(step)), spanScale));
    state = i32x4.add(state, step);
  }
}

/** Like `hashBuckets`, for items `first` to `end` − 1, rounded up to a multiple of four. */
export function hashBucketRange(first: i32, end: i32, out: usize): void {
  for (let item = first, at = out; item < end; item += 4, at += (<usize>d) << 4)
    hashBuckets(i32x4.add(i32x4.splat(item), i32x4(1, 2, 3, 4)), at);
}

/** With a placement, every bucket is drawn in the first page and then moved. */
function moveToPages(state: v128, step: v128, first: usize): void {
  drawPages(state, step, d, PAGES);
  for (let at = first, page = PAGES; page < PAGES + ((<usize>d) << 4); page += 16) {
    const base = i32x4.mul(v128.load(page), i32x4.splat(span));
    for (const end = at + ((<usize>k) << 4); at < end; at += 16) v128.store(at, i32x4.add(v128.load(at), base));
  }
}

function gatherBatch(items: usize, count: i32, out: usize): void {
  for (let lane = 0; lane < count; lane += 4) {
    gather(v128.load(items + ((<usize>lane) << 2)), out + <usize>((lane * width) << 2), unit, run);
  }
}

function hashFilterBatch(items: usize, count: i32, out: usize): void {
  for (let lane = 0; lane < count; lane += 4) {
    const item = i32x4.sub(v128.load(items + ((<usize>lane) << 2)), i32x4.splat(1));
    const step = mix(v128.xor(item, key2), key3);
    const state = i32x4.add(mix(v128.xor(item, key0), key1), i32x4.shl(step, 2));
    drawFilterSlots(state, step, k, span, contiguous, out + <usize>((lane * width) << 2));
  }
}

function hashListedBatch(items: usize, count: i32, into: usize): void {
  for (let lane = 0, out = into; lane < count; lane += 4) {
    const item = i32x4.sub(v128.load(items + ((<usize>lane) << 2)), i32x4.splat(1));
    const step = mix(v128.xor(item, key2), key3);
    const lower = offsetOf(step);
    const upper = offsetOf(upperHalf(step));
    let state = mix(v128.xor(item, key0), key1);
    for (const end = out + ((<usize>width) << 4); out < end; out += (<usize>k) << 4) {
      state = i32x4.add(state, step);
      const page = hasPlacement ? i32x4.splat(0) : draw(state, lower, upper, spanScale);
      state = i32x4.add(state, step);
      inline.always(drawListed(state, lower, upper, i32x4.mul(page, i32x4.splat(span)), k, out));
    }
    if (hasPlacement) moveToPages(state, step, out - ((<usize>width) << 4));
  }
}

/** Fills CANDIDATES for `count` stored items, rounded up to a multiple of four. */
export function hashBatch(items: usize, count: i32): void {
  hashInto(items, count, CANDIDATES);
}

/** Like `hashBatch`, for items `first` to `end` − 1, which are at most a batch, and into other memory. */
export function hashRange(first: i32, end: i32, into: usize): void {
  for (let lane = 0; lane < end - first; lane += 4)
    v128.store(ITEMS + <usize>(lane << 2), i32x4.add(i32x4.splat(first + lane), i32x4(1, 2, 3, 4)));
  hashInto(ITEMS, end - first, into);
}

export function hashInto(items: usize, count: i32, into: usize): void {
  if ((givenItems | listed | anchors) !== 0) {
    if (givenItems > 0) gatherBatch(items, count, into);
    else if (listed > 0) hashListedBatch(items, count, into);
    else hashFilterBatch(items, count, into);
  } else if (hasPlacement || !isSmall) hashAnyShape(items, count, into);
  else {
    for (let lane = hashSmall(items, 0, count, into); lane < count; lane = hashSmall(items, lane + 4, count, into))
      hashAnyShape(items + ((<usize>lane) << 2), 4, into + <usize>((lane * width) << 2));
  }
}

function hashAnyShape(items: usize, count: i32, into: usize): void {
  const one = i32x4.splat(1);
  const bucketBytes = (<usize>k) << 4;
  let out = into;
  for (let lane = 0; lane < count; lane += 4) {
    const item = i32x4.sub(v128.load(items + ((<usize>lane) << 2)), one);
    const step = mix(v128.xor(item, key2), key3);
    const lower = offsetOf(step);
    const upper = offsetOf(upperHalf(step));
    let state = mix(v128.xor(item, key0), key1);
    const itemEnd = out + ((<usize>width) << 4);
    do {
      const bucket = out;
      const bucketEnd = out + bucketBytes;
      state = i32x4.add(state, step);
      // A draw from a range of one is 0, and is skipped.
      let base = i32x4.splat(0);
      if (spans > 1 && !hasPlacement) base = i32x4.mul(draw(state, lower, upper, spanScale), i32x4.splat(span));
      state = i32x4.add(state, step);
      let first = base;
      if (span > k) first = i32x4.add(base, draw(state, lower, upper, firstScale));
      if (contiguous) {
        let slot = first;
        for (; out < bucketEnd; out += 16) {
          v128.store(out, slot);
          slot = i32x4.add(slot, one);
        }
        continue;
      }
      v128.store(out, first);
      let scale = firstScale;
      for (out += 16; out < bucketEnd; out += 16) {
        state = i32x4.add(state, step);
        scale = f64x2.add(scale, scaleStep);
        const slot = i32x4.add(base, draw(state, lower, upper, scale));
        for (let earlier = bucket; earlier < out; earlier += 16) {
          const other = v128.load(earlier);
          v128.store(earlier, i32x4.sub(other, i32x4.ge_s(other, slot)));
        }
        v128.store(out, slot);
      }
    } while (out < itemEnd);
    if (hasPlacement) moveToPages(state, step, out - ((<usize>width) << 4));
  }
}
