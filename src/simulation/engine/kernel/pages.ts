// Counts the distinct pages that one insert looks at. Each page remembers the last insert that did, modulo 2^16.
import { get, LABELS, pageStamps, queue, seen, slotCount } from "./memory";
import { FULL, SEEN } from "./slot-states";

const LAST_STAMP: i32 = 0xffff;
/** The labels of a page of up to this many slots fit in one word. */
const MOST_IN_WORD: i32 = 8;
/** If more than 1/2^SWEEP_SHIFT of the slots are seen, it is quicker to read all the labels in order. */
const SWEEP_SHIFT: i32 = 5;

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

/** Marks every seen slot as full again, and leaves a bit for each in `seen`, with a clear word after the last. */
function sweepLabels(): void {
  const isSeen = i8x16.splat(<i8>SEEN);
  const gain = i8x16.splat(<i8>(FULL - SEEN));
  let bits = seen;
  for (let at = LABELS, end = at + <usize>slotCount; at < end; at += 16, bits += 2) {
    const labels = v128.load(at);
    const marks = i8x16.eq(labels, isSeen);
    v128.store(at, i8x16.add(labels, v128.and(marks, gain)));
    store<u16>(bits, <u16>i8x16.bitmask(marks));
  }
  store<u64>(bits, 0);
}

/** The pages with a bit in `seen`, a word at a time. Adding to a page's lower bits carries into its top one if any is set. */
function countMarkedPages(): i32 {
  const stride = 56 - (56 % pageSize);
  let tops: u64 = 0;
  for (let end = pageSize; end <= stride; end += pageSize) tops |= (<u64>1) << (end - 1);
  const lower = (((<u64>1) << stride) - 1) ^ tops;
  let count = 0;
  for (let first = 0, end = slotCount, bits = seen; first < end; first += stride) {
    const word = load<u64>(bits + <usize>(first >>> 3)) >> (first & 7);
    count += <i32>popcnt((((word & lower) + lower) | word) & tops);
  }
  return count;
}

/**
 * Counts the pages of the first slots of the queue, which are marked as seen. Small pages need no stamps: each is counted
 * as all its seen slots are marked as full again. Returns whether they were.
 */
export function countPagesOf(slots: i32): bool {
  if (pageSize > MOST_IN_WORD) {
    for (let index = 0; index < slots; index++) lookAt(get(queue, index));
    return false;
  }
  if (slots > slotCount >> SWEEP_SHIFT) {
    sweepLabels();
    pages = countMarkedPages();
    return true;
  }
  const size = pageSize;
  const times = reciprocal;
  const by = shift;
  const allSeen = ((u64.MAX_VALUE / 0xff) * <u64>SEEN) >> (64 - 8 * size);
  let count = 0;
  for (let at = queue, end = at + ((<usize>slots) << 2); at < end; at += 4) {
    const first = <usize>(<i32>((<u64>load<u32>(at) * times) >> by) * size);
    const labels = load<u64>(first, LABELS);
    const marks = labels & allSeen;
    count += i32(marks !== 0);
    store<u64>(first, labels + marks * <u64>(FULL - SEEN), LABELS);
  }
  pages = count;
  return true;
}
