// Buckets that are drawn from a list, as model/hash.ts does for the user's own patterns.
import { draw, scaleOf } from "./draws";
import { LIST } from "./memory";

/** The number of buckets in LIST. It is 0 if the variant is one of the paper's. */
export let listed: i32 = 0;
let listScale: v128 = f64x2.splat(0);

export function setListed(buckets: i32): void {
  listed = buckets;
  listScale = scaleOf(buckets);
}

/** Draws a bucket for each of four items, and writes a vector for each of its k slots, in the pages that begin at `base`. */
export function drawListed(state: v128, lower: v128, upper: v128, base: v128, k: i32, out: usize): void {
  const rows = i32x4.mul(draw(state, lower, upper, listScale), i32x4.splat(k << 2));
  const first = <usize>i32x4.extract_lane(rows, 0);
  const second = <usize>i32x4.extract_lane(rows, 1);
  const third = <usize>i32x4.extract_lane(rows, 2);
  const fourth = <usize>i32x4.extract_lane(rows, 3);
  for (let at = out, column = LIST, end = LIST + ((<usize>k) << 2); column < end; column += 4, at += 16) {
    let slots = v128.load32_lane(column + second, v128.load32_zero(column + first), 1);
    slots = v128.load32_lane(column + fourth, v128.load32_lane(column + third, slots, 2), 3);
    v128.store(at, i32x4.add(base, slots));
  }
}
