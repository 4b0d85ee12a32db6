// model/placements.ts, four items at a time.
import { draw, offsetOf, scaleOf, upperHalf } from "./draws";
import { DISTINCT, INDEPENDENT } from "./rules";

let hashing: i32 = 0;
let pages: i32 = 0;
/** This is false for the paper's hashing. */
export let hasPlacement: bool = false;

export function setPlacement(chosen: i32, pageCount: i32): void {
  hashing = chosen;
  pages = pageCount;
  hasPlacement = chosen !== INDEPENDENT;
}

/** Writes a vector of pages for each of d buckets, from the draws that follow `from`. */
export function drawPages(from: v128, step: v128, d: i32, out: usize): void {
  const lower = offsetOf(step);
  const upper = offsetOf(upperHalf(step));
  const part = hashing === DISTINCT ? 0 : pages / d;
  let state = from;
  for (let j = 0, at = out; j < d; j++, at += 16) {
    state = i32x4.add(state, step);
    const page = draw(state, lower, upper, scaleOf(hashing === DISTINCT ? pages - d + 1 + j : part));
    for (let earlier = out; hashing === DISTINCT && earlier < at; earlier += 16) {
      const other = v128.load(earlier);
      v128.store(earlier, i32x4.sub(other, i32x4.ge_s(other, page)));
    }
    v128.store(at, i32x4.add(page, i32x4.splat(j * part)));
  }
}
