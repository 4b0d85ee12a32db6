// model/hash.ts for the paper's usual tables: two buckets of two or three slots, in small pages. It has no inner loops, so the
// draws of an item overlap, and it works in whole numbers. These leave out a draw's lowest bits, so it stops where it is unsure.
import { mix, mixedTop, ROUNDING } from "./draws";
import { KEY } from "./memory";

/** A place in a page is drawn from 16 bits, so a larger page would too often leave it unsure. */
const LARGEST_PAGE: i32 = 256;

/** These are the variables of the same names in hash.ts. */
let k: i32 = 0;
let span: i32 = 0;
let spans: i32 = 0;
let contiguous: bool = false;

/** Returns whether this file can hash the shape. */
export function setSmallShape(d: i32, bucketSize: i32, spanSize: i32, spanCount: i32, isContiguous: bool): bool {
  k = bucketSize;
  span = spanSize;
  spans = spanCount;
  contiguous = isContiguous;
  return d === 2 && (k === 2 || k === 3) && span <= LARGEST_PAGE;
}

/** A draw in the upper 16 bits, and its fraction in the lower. */
function scaledPlace(state: v128, bound: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_s(mixedTop(state), 16), bound), i32x4.shl(bound, 15));
}

/** A later slot pushes an earlier one past itself. */
function pushed(earlier: v128, later: v128): v128 {
  return i32x4.add(i32x4.add(earlier, i32x4.gt_s(later, earlier)), i32x4.splat(1));
}

/** Writes the slots of one bucket, whose draws follow `from`. Returns the largest fraction of any, in 32 bits. */
function writeBucket(
  from: v128,
  step: v128,
  pages: v128,
  page: v128,
  places: v128,
  size: i32,
  isRun: bool,
  out: usize,
): v128 {
  const one = i32x4.splat(1);
  let state = i32x4.add(from, step);
  const word = v128.xor(mix(state, i32x4.splat(0)), i32x4.splat(i32.MIN_VALUE));
  const lower = i64x2.extmul_low_i32x4_u(word, pages);
  const upper = i64x2.extmul_high_i32x4_u(word, pages);
  const base = i32x4.mul(i32x4.shuffle(lower, upper, 1, 3, 5, 7), page);
  state = i32x4.add(state, step);
  let place = i32x4.splat(0);
  if (span > size) place = inline.always(scaledPlace(state, places));
  let fraction = i32x4.max_u(i32x4.shuffle(lower, upper, 0, 2, 4, 6), i32x4.shl(place, 16));
  let first = i32x4.shr_u(place, 16);
  if (isRun) {
    first = i32x4.add(base, first);
    v128.store(out, first);
    v128.store(out, i32x4.add(first, one), 16);
    if (size === 3) v128.store(out, i32x4.add(i32x4.add(first, one), one), 32);
    return fraction;
  }
  state = i32x4.add(state, step);
  place = inline.always(scaledPlace(state, i32x4.add(places, one)));
  fraction = i32x4.max_u(fraction, i32x4.shl(place, 16));
  let second = i32x4.shr_u(place, 16);
  first = inline.always(pushed(first, second));
  if (size === 3) {
    place = inline.always(scaledPlace(i32x4.add(state, step), page));
    fraction = i32x4.max_u(fraction, i32x4.shl(place, 16));
    const third = i32x4.shr_u(place, 16);
    first = inline.always(pushed(first, third));
    second = inline.always(pushed(second, third));
    v128.store(out, i32x4.add(base, third), 32);
  }
  v128.store(out, i32x4.add(base, first));
  v128.store(out, i32x4.add(base, second), 16);
  return fraction;
}

/** It is inlined for each `size` and `isRun`. */
function hashShape(items: usize, first: i32, count: i32, into: usize, size: i32, isRun: bool): i32 {
  const pages = i32x4.splat(spans);
  const page = i32x4.splat(span);
  const places = i32x4.splat(span - size + 1);
  // What was left out adds less than this to a fraction.
  const surest = i32x4.splat(-max(spans + ROUNDING, (span + 1) << 16));
  let lane = first;
  for (; lane < count; lane += 4) {
    const item = i32x4.sub(v128.load(items + ((<usize>lane) << 2)), i32x4.splat(1));
    const step = mix(v128.xor(item, v128.load32_splat(KEY, 8)), v128.load32_splat(KEY, 12));
    const state = mix(v128.xor(item, v128.load32_splat(KEY)), v128.load32_splat(KEY, 4));
    const later = i32x4.add(state, isRun ? i32x4.add(step, step) : i32x4.mul(step, i32x4.splat(size + 1)));
    const out = into + <usize>((lane * size) << 3);
    const fraction = i32x4.max_u(
      inline.always(writeBucket(state, step, pages, page, places, size, isRun, out)),
      inline.always(writeBucket(later, step, pages, page, places, size, isRun, out + <usize>(size << 4))),
    );
    if (v128.any_true(i32x4.ge_u(fraction, surest))) break;
  }
  return lane;
}

/** As `hashInto`, from the lane `first` on. Returns the first lane of the four that it was unsure of, or one from `count` up. */
export function hashSmall(items: usize, first: i32, count: i32, into: usize): i32 {
  if (k === 2) {
    if (contiguous) return inline.always(hashShape(items, first, count, into, 2, true));
    return inline.always(hashShape(items, first, count, into, 2, false));
  }
  if (contiguous) return inline.always(hashShape(items, first, count, into, 3, true));
  return inline.always(hashShape(items, first, count, into, 3, false));
}
