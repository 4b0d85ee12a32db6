import { width } from "./hash";
import { BEST, CANDIDATES, LABELS, SECOND } from "./memory";

/** For each lane of the hashed batch, finds the BEST candidate and the SECOND lowest label. */
export function rankCandidates(count: i32): void {
  const groupBytes = (<usize>width) << 4;
  let at = CANDIDATES;
  for (let lane: usize = 0; lane < (<usize>count) << 2; lane += 16) {
    let lowest = i32x4.splat(256);
    let second = lowest;
    let best = lowest;
    const groupEnd = at + groupBytes;
    do {
      let labels = v128.load8_lane(load<u32>(at), i32x4.splat(0), 0, LABELS);
      labels = v128.load8_lane(load<u32>(at, 4), labels, 4, LABELS);
      labels = v128.load8_lane(load<u32>(at, 8), labels, 8, LABELS);
      labels = v128.load8_lane(load<u32>(at, 12), labels, 12, LABELS);
      best = v128.bitselect(v128.load(at), best, i32x4.lt_s(labels, lowest));
      second = i32x4.min_s(second, i32x4.max_s(lowest, labels));
      lowest = i32x4.min_s(lowest, labels);
      at += 16;
    } while (at < groupEnd);
    v128.store(lane, best, BEST);
    v128.store(lane, second, SECOND);
  }
}
