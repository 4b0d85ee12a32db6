// Candidates that are given in an array, in place of those of the hash. Row i + 1 is item i's, and row 0 is all 0.
import { given } from "./memory";

/** The number of rows after the first. It is 0 if the candidates are hashed. */
export let givenItems: i32 = 0;
/** Each number of a row stands for `run` consecutive slots, and is the first of them divided by `unit`. */
export let run: i32 = 1;
export let unit: i32 = 1;
let rowBytes: i32 = 0;

export function setGiven(items: i32, numbers: i32, runLength: i32, unitSize: i32): void {
  givenItems = items;
  rowBytes = numbers << 2;
  run = runLength;
  unit = unitSize;
}

/**
 * Writes a vector for each of `slots` slots of each number, for four stored items, with the numbers times `scale`.
 * An idle lane may hold an item of some earlier instance, so items are kept within the array.
 */
export function gather(stored: v128, out: usize, scale: i32, slots: i32): void {
  const offsets = i32x4.mul(i32x4.min_u(stored, i32x4.splat(givenItems)), i32x4.splat(rowBytes));
  const first = <usize>i32x4.extract_lane(offsets, 0);
  const second = <usize>i32x4.extract_lane(offsets, 1);
  const third = <usize>i32x4.extract_lane(offsets, 2);
  const fourth = <usize>i32x4.extract_lane(offsets, 3);
  let at = out;
  for (let column = given, end = given + <usize>rowBytes; column < end; column += 4) {
    let numbers = v128.load32_lane(column + second, v128.load32_zero(column + first), 1);
    numbers = v128.load32_lane(column + fourth, v128.load32_lane(column + third, numbers, 2), 3);
    let slot = i32x4.mul(numbers, i32x4.splat(scale));
    for (let left = slots; left > 0; left--, at += 16) {
      v128.store(at, slot);
      slot = i32x4.add(slot, i32x4.splat(1));
    }
  }
}
