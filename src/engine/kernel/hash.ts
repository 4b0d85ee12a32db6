// model/hash.ts, four items at a time. That file explains the steps.
import { seedChoices } from "./choices";
import { gather, givenItems, run, unit } from "./given";
import { CANDIDATES } from "./memory";

/** Candidates an item: d·k. */
export let width: i32 = 0;
export let d: i32 = 0;
export let k: i32 = 0;
let span: i32 = 0;
let spans: i32 = 0;
let contiguous: bool = false;
let spanScale: v128 = f64x2.splat(0);
let firstScale: v128 = f64x2.splat(0);
let key0: v128 = i32x4.splat(0);
let key1: v128 = i32x4.splat(0);
let key2: v128 = i32x4.splat(0);
let key3: v128 = i32x4.splat(0);

// Variables, because V8 loads a variable in one instruction but rebuilds a vector constant in four at every use.
let firstMultiplier: v128 = i32x4.splat(0);
let secondMultiplier: v128 = i32x4.splat(0);
let twoToThe52: v128 = f64x2.splat(0);
let scaleStep: v128 = f64x2.splat(0);

const WORD_FRACTION: f64 = 1.0 / 4294967296.0;

export function setGeometry(buckets: i32, bucketSize: i32, spanSize: i32, spanCount: i32, isContiguous: bool): void {
  d = buckets;
  width = d * bucketSize;
  k = bucketSize;
  span = spanSize;
  spans = spanCount;
  contiguous = isContiguous;
  spanScale = f64x2.splat(<f64>spans * WORD_FRACTION);
  firstScale = f64x2.splat(<f64>(span - k + 1) * WORD_FRACTION);
  firstMultiplier = i32x4.splat(0x7feb352d);
  secondMultiplier = i32x4.splat(<i32>0x846ca68b);
  twoToThe52 = f64x2.splat(4503599627370496.0);
  scaleStep = f64x2.splat(WORD_FRACTION);
}

export function setKey(word0: i32, word1: i32, word2: i32, word3: i32): void {
  key0 = i32x4.splat(word0);
  key1 = i32x4.splat(word1);
  key2 = i32x4.splat(word2);
  key3 = i32x4.splat(word3);
  seedChoices(word0, word1, word2, word3);
}

function mix(word: v128, salt: v128): v128 {
  let x = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), firstMultiplier);
  x = i32x4.mul(i32x4.add(v128.xor(x, i32x4.shr_u(x, 15)), salt), secondMultiplier);
  return v128.xor(x, i32x4.shr_u(x, 16));
}

function upperHalf(words: v128): v128 {
  return i64x2.shuffle(words, words, 1, 1);
}

/** Adding 2^52 leaves an integer in the low word of its double, which is cheaper than a conversion. */
function drawTwo(words: v128, offset: v128, scale: v128): v128 {
  const drawn = f64x2.floor(f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(words), offset), scale));
  return f64x2.add(drawn, twoToThe52);
}

function draw(state: v128, lowerOffset: v128, upperOffset: v128, scale: v128): v128 {
  const words = mix(state, i32x4.splat(0));
  return i32x4.shuffle(drawTwo(words, lowerOffset, scale), drawTwo(upperHalf(words), upperOffset, scale), 0, 2, 4, 6);
}

function offsetOf(step: v128): v128 {
  const fraction = f64x2.mul(f64x2.convert_low_i32x4_s(i32x4.shr_u(step, 12)), f64x2.splat(1.0 / 1048576.0));
  return f64x2.add(fraction, f64x2.splat(2147483648.0));
}

/** Every bucket is the k slots from a multiple of k, in order. */
export function isAligned(): bool {
  return k === 1 ? givenItems > 0 || span === 1 : givenItems > 0 ? unit === k : contiguous && span === k;
}

/** For aligned buckets: writes a vector of bucket numbers for each of the d buckets of four stored items. */
export function hashBuckets(stored: v128, out: usize): void {
  if (givenItems > 0) {
    gather(stored, out, 1, 1);
    return;
  }
  const item = i32x4.sub(stored, i32x4.splat(1));
  const step = mix(v128.xor(item, key2), key3);
  const lower = offsetOf(step);
  const upper = offsetOf(upperHalf(step));
  let state = i32x4.add(mix(v128.xor(item, key0), key1), step);
  for (let at = out, end = out + ((<usize>d) << 4); at < end; at += 16) {
    v128.store(at, draw(state, lower, upper, spanScale));
    state = i32x4.add(state, i32x4.shl(step, 1));
  }
}

function gatherBatch(items: usize, count: i32): void {
  for (let lane = 0; lane < count; lane += 4) {
    gather(v128.load(items + ((<usize>lane) << 2)), CANDIDATES + <usize>((lane * width) << 2), unit, run);
  }
}

/** Fills CANDIDATES for `count` stored items, rounded up to a multiple of four. */
export function hashBatch(items: usize, count: i32): void {
  if (givenItems > 0) {
    gatherBatch(items, count);
    return;
  }
  const one = i32x4.splat(1);
  const bucketBytes = (<usize>k) << 4;
  let out = CANDIDATES;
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
      if (spans > 1) base = i32x4.mul(draw(state, lower, upper, spanScale), i32x4.splat(span));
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
  }
}
