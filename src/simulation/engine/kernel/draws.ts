// model/draw.ts, four words at a time.

/** More than a double's rounding can add to a draw below 2^28, in units of 2^-32. */
export const ROUNDING: i32 = 256;

// These are variables, because V8 loads a variable in one instruction but rebuilds a vector constant in four at every
// use.
let firstMultiplier: v128 = i32x4.splat(0);
let secondMultiplier: v128 = i32x4.splat(0);
let twoToThe52: v128 = f64x2.splat(0);

export function prepareDraws(): void {
  firstMultiplier = i32x4.splat(0x7feb352d);
  secondMultiplier = i32x4.splat(<i32>0x846ca68b);
  twoToThe52 = f64x2.splat(4503599627370496.0);
}

export function mix(word: v128, salt: v128): v128 {
  let x = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), firstMultiplier);
  x = i32x4.mul(i32x4.add(v128.xor(x, i32x4.shr_u(x, 15)), salt), secondMultiplier);
  return v128.xor(x, i32x4.shr_u(x, 16));
}

/** Its upper 16 bits are those of the unsalted mix. */
export function mixedTop(word: v128): v128 {
  const x = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), firstMultiplier);
  return i32x4.mul(v128.xor(x, i32x4.shr_u(x, 15)), secondMultiplier);
}

export function upperHalf(words: v128): v128 {
  return i64x2.shuffle(words, words, 1, 1);
}

/** What `draw` takes in place of a bound. */
export function scaleOf(bound: f64): v128 {
  return f64x2.splat(bound * (1.0 / 4294967296.0));
}

/** Adding 2^52 leaves an integer in the low word of its double, which is cheaper than a conversion. */
function drawTwo(words: v128, offset: v128, scale: v128): v128 {
  const drawn = f64x2.floor(f64x2.mul(f64x2.add(f64x2.convert_low_i32x4_s(words), offset), scale));
  return f64x2.add(drawn, twoToThe52);
}

export function draw(state: v128, lowerOffset: v128, upperOffset: v128, scale: v128): v128 {
  const words = mix(state, i32x4.splat(0));
  return i32x4.shuffle(drawTwo(words, lowerOffset, scale), drawTwo(upperHalf(words), upperOffset, scale), 0, 2, 4, 6);
}

/** Gives the offsets of the lower two lanes. */
export function offsetOf(step: v128): v128 {
  const fraction = f64x2.mul(f64x2.convert_low_i32x4_s(i32x4.shr_u(step, 12)), f64x2.splat(1.0 / 1048576.0));
  return f64x2.add(fraction, f64x2.splat(2147483648.0));
}
