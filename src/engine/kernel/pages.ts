// Counts the distinct pages that one insert looks at. Each page remembers the last insert that did, modulo 2^16.
import { clearSeen, get, pageStamps, queue, seen, slotCount } from "./memory";

const LAST_STAMP: i32 = 0xffff;
/** The bits of a page of up to so many slots lie within the eight bytes from its first. */
const MOST_IN_WORD: i32 = 57;
/** With more marks than the slots over 2 to this power, reading all of them in order is quicker. */
const SWEEP_SHIFT: i32 = 8;

export let pages: i32 = 0;
let pageSize: i32 = 1;
/** A multiplication and a shift that divide any slot by the page size. */
let reciprocal: u64 = 1;
let shift: u64 = 0;
let stamp: i32 = 0;

export function setPageSize(slots: i32): void {
  pageSize = slots;
  shift = 60 - clz(slots - 1);
  reciprocal = ((<u64>1) << shift) / <u64>slots + 1;
  // The stamps are cleared at the first count, so that a table which counts nothing never touches their memory.
  stamp = LAST_STAMP;
}

export function restartPages(): void {
  pages = 0;
  if (++stamp <= LAST_STAMP) return;
  memory.fill(pageStamps, 0, (<usize>(slotCount / pageSize)) << 1);
  stamp = 1;
}

export function lookAt(slot: i32): void {
  const at = pageStamps + ((<usize>((<u64>slot * reciprocal) >> shift)) << 1);
  pages += i32(<i32>load<u16>(at) !== stamp);
  store<u16>(at, <u16>stamp);
}

/** Counts and clears every page with a mark, a word at a time. Adding to a page's lower bits carries into its top one if any is set. */
function sweepMarks(): i32 {
  const perWord = MOST_IN_WORD / pageSize;
  let tops: u64 = 0;
  for (let page = 1; page <= perWord; page++) tops |= (<u64>1) << (page * pageSize - 1);
  const lower = (((<u64>1) << (perWord * pageSize)) - 1) ^ tops;
  const marks = seen;
  let count = 0;
  for (let first = 0, end = slotCount, stride = perWord * pageSize; first < end; first += stride) {
    let word = load<u64>(marks + <usize>(first >>> 3)) >> (first & 7);
    if (end - first < stride) word &= ((<u64>1) << (end - first)) - 1;
    count += <i32>popcnt((((word & lower) + lower) | word) & tops);
  }
  clearSeen();
  return count;
}

/**
 * Counts the pages of the first slots of the queue, which alone are marked as seen. Small pages need no stamps: each is counted
 * as all its marks are cleared. Returns how many of the slots are no longer marked.
 */
export function countPagesOf(slots: i32): i32 {
  if (pageSize > MOST_IN_WORD) {
    for (let index = 0; index < slots; index++) lookAt(get(queue, index));
    return 0;
  }
  if (slots > slotCount >> SWEEP_SHIFT) {
    pages = sweepMarks();
    return slots;
  }
  const size = pageSize;
  const times = reciprocal;
  const by = shift;
  const marks = seen;
  const page = ((<u64>1) << size) - 1;
  let count = 0;
  for (let at = queue, end = at + ((<usize>slots) << 2); at < end; at += 4) {
    const first = <i32>((<u64>load<u32>(at) * times) >> by) * size;
    const byte = marks + <usize>(first >>> 3);
    const word = load<u64>(byte);
    const own = word & (page << (first & 7));
    count += i32(own !== 0);
    store<u64>(byte, word ^ own);
  }
  pages = count;
  return slots;
}
