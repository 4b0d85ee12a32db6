import { k, width } from "./hash";
import { BEST, CANDIDATES, get, occupants, SECOND, set } from "./memory";

/** Reads the first slot of every bucket. With large buckets the ranking's own cache misses are too far apart to overlap. */
function touchBuckets(count: i32): void {
  const table = occupants;
  let sum = 0;
  for (let at = CANDIDATES, end = at + <usize>((((count + 3) & ~3) * width) << 2); at < end; at += (<usize>k) << 4)
    sum += get(table, get(at, 0)) + get(table, get(at, 1)) + get(table, get(at, 2)) + get(table, get(at, 3));
  // The sum is stored, or the reads would be optimised away.
  set(BEST, 0, sum);
}

/** For each lane of the hashed batch, finds the BEST candidate and the SECOND lowest label, which stays in its own bits. */
export function rankCandidates(count: i32, labelMask: i32): void {
  if (k > 2) touchBuckets(count);
  const groupBytes = (<usize>width) << 4;
  const table = occupants;
  const mask = i32x4.splat(labelMask);
  let at = CANDIDATES;
  for (let lane: usize = 0; lane < (<usize>count) << 2; lane += 16) {
    let lowest = i32x4.splat(-1);
    let second = lowest;
    let best = lowest;
    const groupEnd = at + groupBytes;
    do {
      let words = v128.load32_zero(table + (load<usize>(at) << 2));
      words = v128.load32_lane(table + (load<usize>(at, 4) << 2), words, 1);
      words = v128.load32_lane(table + (load<usize>(at, 8) << 2), words, 2);
      words = v128.load32_lane(table + (load<usize>(at, 12) << 2), words, 3);
      const labels = v128.and(words, mask);
      const lower = i32x4.min_u(lowest, labels);
      best = v128.bitselect(best, v128.load(at), i32x4.eq(lower, lowest));
      second = i32x4.min_u(second, i32x4.max_u(lowest, labels));
      lowest = lower;
      at += 16;
    } while (at < groupEnd);
    v128.store(lane, best, BEST);
    v128.store(lane, second, SECOND);
  }
}
