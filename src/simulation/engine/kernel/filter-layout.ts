// model/filter-layout.ts, four items at a time.
import { draw, mix, offsetOf, scaleOf, upperHalf } from "./draws";
import { KEY, PAGES } from "./memory";

/** This is 0 for a table that is no filter. */
export let anchors: i32 = 0;
export let fingerprints: f64 = 0;
/** The series of draws of the fingerprints that were last drawn. */
let ownState: v128 = i32x4.splat(0);
let ownStep: v128 = i32x4.splat(0);

export function setFilter(anchorCount: i32, fingerprintCount: f64): void {
  anchors = anchorCount;
  fingerprints = fingerprintCount;
}

function keyWord(index: usize): v128 {
  return v128.load32_splat(KEY + 4 * index);
}

function nextOwnDraw(bound: i32): v128 {
  ownState = i32x4.add(ownState, ownStep);
  return draw(ownState, offsetOf(ownStep), offsetOf(upperHalf(ownStep)), scaleOf(bound));
}

/** Adds `modulus` where a value is negative. */
function wrapped(values: v128, modulus: i32): v128 {
  return i32x4.add(values, v128.and(i32x4.shr_s(values, 31), i32x4.splat(modulus)));
}

/** Writes a vector for each of the two anchors, from the draws that follow `state`. */
export function drawAnchors(state: v128, step: v128, out: usize): void {
  const lower = offsetOf(step);
  const upper = offsetOf(upperHalf(step));
  const first = draw(i32x4.add(state, step), lower, upper, scaleOf(anchors));
  const fingerprint = draw(i32x4.add(state, i32x4.shl(step, 1)), lower, upper, scaleOf(fingerprints));
  ownStep = mix(v128.xor(fingerprint, keyWord(3)), keyWord(0));
  ownState = mix(v128.xor(fingerprint, keyWord(1)), keyWord(2));
  const offset = inline.always(nextOwnDraw(anchors));
  v128.store(out, first);
  v128.store(out, popcnt(anchors) === 1 ? v128.xor(first, offset) : wrapped(i32x4.sub(offset, first), anchors), 16);
}

/** The quotient is rounded down. A double divides numbers of 28 bits closely enough for that to be exact. */
function quotient(values: v128, divisor: i32): v128 {
  const by = f64x2.splat(<f64>divisor);
  const lower = i32x4.trunc_sat_f64x2_s_zero(f64x2.div(f64x2.convert_low_i32x4_s(values), by));
  const upper = i32x4.trunc_sat_f64x2_s_zero(f64x2.div(f64x2.convert_low_i32x4_s(upperHalf(values)), by));
  return i64x2.shuffle(lower, upper, 0, 2);
}

function writeRun(anchor: v128, k: i32, span: i32, out: usize): void {
  let slot = i32x4.mul(anchor, i32x4.splat(k));
  if (span > k) slot = i32x4.add(anchor, i32x4.mul(quotient(anchor, span - k + 1), i32x4.splat(k - 1)));
  for (let at = out, end = out + ((<usize>k) << 4); at < end; at += 16) {
    v128.store(at, slot);
    slot = i32x4.add(slot, i32x4.splat(1));
  }
}

function drawShifts(k: i32, t: i32, out: usize): void {
  v128.store(out, i32x4.splat(0));
  for (let j = 1, at = out + 16; j < k; j++, at += 16) {
    const shift = i32x4.add(nextOwnDraw(t - k + j), i32x4.splat(1));
    for (let earlier = out + 16; earlier < at; earlier += 16) {
      const other = v128.load(earlier);
      v128.store(earlier, i32x4.sub(other, i32x4.ge_s(other, shift)));
    }
    v128.store(at, shift);
  }
}

function writeShifted(anchor: v128, k: i32, t: i32, shifts: usize, out: usize): void {
  const page = i32x4.mul(quotient(anchor, t), i32x4.splat(t));
  const fromEnd = i32x4.sub(anchor, i32x4.add(page, i32x4.splat(t)));
  for (let at: usize = 0; at < (<usize>k) << 4; at += 16)
    v128.store(out + at, i32x4.add(page, wrapped(i32x4.add(fromEnd, v128.load(shifts + at)), t)));
}

/** Writes a vector for each of the 2·k candidates. */
export function drawFilterSlots(state: v128, step: v128, k: i32, span: i32, isRun: bool, out: usize): void {
  drawAnchors(state, step, PAGES);
  const second = out + ((<usize>k) << 4);
  if (isRun) {
    writeRun(v128.load(PAGES), k, span, out);
    writeRun(v128.load(PAGES, 16), k, span, second);
    return;
  }
  drawShifts(k, span, second);
  writeShifted(v128.load(PAGES), k, span, second, out);
  writeShifted(v128.load(PAGES, 16), k, span, second, second);
}
