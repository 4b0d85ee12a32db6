// model/placements.ts, four items at a time.
import { draw, mix, offsetOf, scaleOf, upperHalf } from "./draws";
import { KEY } from "./memory";
import { DISTINCT, INDEPENDENT } from "./rules";

let hashing: i32 = 0;
let fingerprintBits: i32 = 0;
let pages: i32 = 0;
/** False for the paper's hashing. */
export let hasPlacement: bool = false;

export function setPlacement(chosen: i32, bits: i32, pageCount: i32): void {
  hashing = chosen;
  fingerprintBits = bits;
  pages = pageCount;
  hasPlacement = chosen !== INDEPENDENT || bits > 0;
}

function keyWord(index: usize): v128 {
  return v128.load32_splat(KEY + 4 * index);
}

function drawFilterPages(state: v128, step: v128, lower: v128, upper: v128, out: usize): void {
  const first = draw(i32x4.add(state, step), lower, upper, scaleOf(pages));
  const fingerprint = draw(
    i32x4.add(state, i32x4.shl(step, 1)),
    lower,
    upper,
    scaleOf(<f64>(((<u64>1) << fingerprintBits) - 1)),
  );
  const word = mix(v128.xor(fingerprint, keyWord(3)), keyWord(0));
  const start = i32x4.add(mix(v128.xor(fingerprint, keyWord(1)), keyWord(2)), word);
  const offset = draw(start, offsetOf(word), offsetOf(upperHalf(word)), scaleOf(pages));
  const difference = i32x4.sub(offset, first);
  const wrapped = i32x4.add(difference, v128.and(i32x4.shr_s(difference, 31), i32x4.splat(pages)));
  v128.store(out, first);
  v128.store(out, popcnt(pages) === 1 ? v128.xor(first, offset) : wrapped, 16);
}

/** Writes a vector of pages for each of d buckets, from the draws that follow `from`. */
export function drawPages(from: v128, step: v128, d: i32, out: usize): void {
  const lower = offsetOf(step);
  const upper = offsetOf(upperHalf(step));
  if (fingerprintBits > 0) {
    drawFilterPages(from, step, lower, upper, out);
    return;
  }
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
