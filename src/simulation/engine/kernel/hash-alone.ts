// model/hash.ts and model/filter-layout.ts for one item. A walk waits for each hash, and whole numbers in plain registers
// give it sooner than vectors of doubles do. They leave out a draw's 20 extra bits, so each function says when it is unsure.
import { mix } from "./choices";
import { ROUNDING } from "./draws";
import { anchors, fingerprints } from "./filter-layout";
import { contiguous, k, span, spans, width } from "./hash";
import { CANDIDATES, get, KEY, set } from "./memory";

function keyed(value: i32, masking: i32, salting: i32): i32 {
  return inline.always(mix(value ^ get(KEY, masking), get(KEY, salting)));
}

/** A draw in the upper word, and its fraction in the lower. */
function scaled(state: i32, bound: i32): u64 {
  return <u64>(<u32>(inline.always(mix(state, 0)) ^ i32.MIN_VALUE)) * <u64>(<u32>bound);
}

/** The extra bits add less than `bound` to a fraction, and this one is too small for that to carry. */
function isSure(fraction: u32, bound: i32): bool {
  return fraction < <u32>(-ROUNDING - bound);
}

/** Fills the first lane of CANDIDATES, with the paper's hashing. Returns false if the values may be wrong. */
export function hashAlone(stored: i32): bool {
  const step = inline.always(keyed(stored - 1, 2, 3));
  let state = inline.always(keyed(stored - 1, 0, 1));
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
  return isSure(largestFraction, max(span, spans));
}

/** With the paper's hashing and two aligned buckets: the xor of their numbers, or −1 if unsure. */
export function linkAlone(stored: i32): i32 {
  const step = inline.always(keyed(stored - 1, 2, 3));
  const state = inline.always(keyed(stored - 1, 0, 1)) + step;
  const one = inline.always(scaled(state, spans));
  const other = inline.always(scaled(state + 2 * step, spans));
  return select(<i32>((one ^ other) >> 32), -1, isSure(max(<u32>one, <u32>other), spans));
}

/** Writes a choose-k filter's two buckets, from the fingerprint's draws that follow `from`. Returns the largest fraction of those. */
function writeShifted(first: i32, second: i32, from: i32, step: i32): u32 {
  let largestFraction: u32 = 0;
  set(CANDIDATES, 0, 0);
  for (let place = 1; place < k; place++) {
    const drawn = inline.always(scaled(from + place * step, span - k + place));
    largestFraction = max(largestFraction, <u32>drawn);
    const shift = <i32>(drawn >> 32) + 1;
    for (let earlier = 1; earlier < place; earlier++)
      set(CANDIDATES, earlier << 2, get(CANDIDATES, earlier << 2) + i32(get(CANDIDATES, earlier << 2) >= shift));
    set(CANDIDATES, place << 2, shift);
  }
  const firstRoom = span - <i32>(<u32>first % <u32>span);
  const secondRoom = span - <i32>(<u32>second % <u32>span);
  for (let place = 0; place < k; place++) {
    const shift = get(CANDIDATES, place << 2);
    set(CANDIDATES, place << 2, first + shift - select(span, 0, shift >= firstRoom));
    set(CANDIDATES, (k + place) << 2, second + shift - select(span, 0, shift >= secondRoom));
  }
  return largestFraction;
}

function writeRun(anchor: i32, bucket: i32): void {
  const start = span === k ? anchor * k : anchor + <i32>(<u32>anchor / <u32>(span - k + 1)) * (k - 1);
  for (let place = 0; place < k; place++) set(CANDIDATES, (bucket * k + place) << 2, start + place);
}

/** Like `hashAlone`, for a filter. With over 2^28 fingerprints it would too often be unsure. */
export function hashFilterAlone(stored: i32): bool {
  if (fingerprints > <f64>(1 << 28)) return false;
  const kinds = <i32>fingerprints;
  const step = inline.always(keyed(stored - 1, 2, 3));
  const state = inline.always(keyed(stored - 1, 0, 1)) + 5 * step;
  const anchor = inline.always(scaled(state, anchors));
  const drawn = inline.always(scaled(state + step, kinds));
  const fingerprint = <i32>(drawn >> 32);
  const ownStep = inline.always(keyed(fingerprint, 3, 0));
  const ownState = inline.always(keyed(fingerprint, 1, 2)) + ownStep;
  const offset = inline.always(scaled(ownState, anchors));
  const first = <i32>(anchor >> 32);
  const difference = <i32>(offset >> 32) - first;
  const second = popcnt(anchors) === 1 ? first ^ <i32>(offset >> 32) : difference + (anchors & (difference >> 31));
  let largestFraction = max(max(<u32>anchor, <u32>offset), <u32>drawn);
  if (contiguous) {
    inline.always(writeRun(first, 0));
    inline.always(writeRun(second, 1));
  } else largestFraction = max(largestFraction, inline.always(writeShifted(first, second, ownState, ownStep)));
  return isSure(largestFraction, max(anchors, kinds));
}
