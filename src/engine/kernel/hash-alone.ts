// model/hash.ts for one item with the paper's hashing. A walk waits for each hash, and whole numbers in plain registers
// give it sooner than vectors of doubles do.
import { mix } from "./choices";
import { contiguous, k, span, spans, width } from "./hash";
import { CANDIDATES, get, KEY } from "./memory";

/** More than a double's rounding can add to a draw below 2^28, in units of 2^-32. */
const ROUNDING: i32 = 256;

/** A draw in the upper word, and its fraction in the lower. The draw's 20 extra bits would add less than `bound`. */
function scaled(state: i32, bound: i32): u64 {
  return <u64>(<u32>(inline.always(mix(state, 0)) ^ i32.MIN_VALUE)) * <u64>(<u32>bound);
}

/** Fills the first lane of CANDIDATES. False, and they may be wrong, if a fraction was so large that it might have carried. */
export function hashAlone(stored: i32): bool {
  const step = inline.always(mix((stored - 1) ^ get(KEY, 2), get(KEY, 3)));
  let state = inline.always(mix((stored - 1) ^ get(KEY, 0), get(KEY, 1)));
  let largestFraction: u32 = 0;
  let out = CANDIDATES;
  do {
    const bucket = out;
    const bucketEnd = out + ((<usize>k) << 4);
    let bound = span - k + 1;
    let drawn = inline.always(scaled(state + step, spans));
    largestFraction = max(largestFraction, <u32>drawn);
    const base = <i32>(drawn >> 32) * span;
    state += 2 * step;
    let slot = base;
    if (bound > 1) {
      drawn = inline.always(scaled(state, bound));
      largestFraction = max(largestFraction, <u32>drawn);
      slot += <i32>(drawn >> 32);
    }
    store<i32>(out, slot);
    out += 16;
    if (contiguous) {
      for (; out < bucketEnd; out += 16) store<i32>(out, ++slot);
      continue;
    }
    for (; out < bucketEnd; out += 16) {
      state += step;
      drawn = inline.always(scaled(state, ++bound));
      largestFraction = max(largestFraction, <u32>drawn);
      slot = base + <i32>(drawn >> 32);
      let earlier = bucket;
      do {
        const other = load<i32>(earlier);
        store<i32>(earlier, other + i32(other >= slot));
        earlier += 16;
      } while (earlier < out);
      store<i32>(out, slot);
    }
  } while (out < CANDIDATES + ((<usize>width) << 4));
  return largestFraction < <u32>(-ROUNDING - max(span, spans));
}
