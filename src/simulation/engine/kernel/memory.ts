// The kernel allocates nothing: every array has a fixed address in one linear memory.

/** The most items that are hashed in one go, so that their cache misses overlap. */
const BATCH: i32 = 128;
/** A walk in a large table hashes this many items together. `rejected` always has room for them all. */
export const ALIGNED_BATCH: i32 = 256;
const MAX_CANDIDATES: i32 = 256;

/** u32 per lane: the items of the batch. Items are stored as their number plus one, so that 0 can mean vacant. */
export const ITEMS: usize = 1024;
/** u32 per lane: the candidate of lowest label. */
export const BEST: usize = ITEMS + 4 * BATCH;
/** u32 per lane: the second lowest label. */
export const SECOND: usize = BEST + 4 * BATCH;
/** u32 per lane: the position in the queue of the slot that this lane's item would leave. */
export const ORIGINS: usize = SECOND + 4 * BATCH;
/** u32 per lane: positions in the queue that a search should expand next. */
export const LEADS: usize = ORIGINS + 4 * BATCH;
/** u32 per lane: the items that are walking, and so have no slot. */
export const HOMELESS: usize = LEADS + 4 * BATCH;
/** The four words of the key. */
export const KEY: usize = HOMELESS + 4 * BATCH;
/** u32 per lane and bucket, for one group of four lanes: the page of the bucket. */
export const PAGES: usize = KEY + 64;
/** u32 per lane and candidate, ordered by group of four lanes, then candidate, then lane. */
export const CANDIDATES: usize = PAGES + 16 * MAX_CANDIDATES;
/** u32 per slot of each of a page's buckets, where these are listed: up to 4,096 of 128 slots. */
export const LIST: usize = CANDIDATES + 4 * BATCH * MAX_CANDIDATES;
/** This is laid out as CANDIDATES is, and holds the prehashed rows of all the items of a small table. */
export const PREHASHED: usize = LIST + 4 * 4096 * (MAX_CANDIDATES / 2);
export const PREHASHED_NUMBERS: i32 = 9 << 15;
/** Two u32 for each record of records.ts. */
export const RECORDS: usize = PREHASHED + 4 * PREHASHED_NUMBERS;
export const MOST_RECORDS: i32 = 8192;
/** u8 per slot, for a strategy that needs one. The exact filler keeps its labels in the occupants. */
export const LABELS: usize = RECORDS + 8 * MOST_RECORDS;

export let slotCount: i32 = 0;
/** A bit per slot: a search has reached it. */
export let seen: usize = 0;
/** A bit per slot: it is vacant, or lay on the way to a vacancy at the last survey. */
export let hinted: usize = 0;
/** u32 per slot: the item in it. */
export let occupants: usize = 0;
/** u32 per slot: the queue of a search, and for each entry the position of the one from which it was reached. */
export let queue: usize = 0;
export let parents: usize = 0;
/** The parent of the slots that the new item itself can take. */
export const ROOT: i32 = -1;
/** u16 per page: the last insert that looked at it. */
export let pageStamps: usize = 0;
/** u32 numbers: the candidates, if they are given. */
export let given: usize = 0;
/** u32 per item that fitted nowhere. */
export let rejected: usize = 0;

/** Places the arrays for a table of n slots, and returns how many 64 KiB pages of memory they need. */
export function layOut(n: i32, givenNumbers: i32, rejections: i32): i32 {
  // Padding lets every loop run to the end of its batch.
  const padded = <usize>((n + BATCH) & ~(BATCH - 1));
  slotCount = n;
  seen = LABELS + padded;
  hinted = seen + padded / 8;
  // On a cache line, so that a page of 16 slots is one.
  occupants = (hinted + padded / 8 + 63) & ~63;
  queue = occupants + 4 * padded;
  parents = queue + 4 * padded;
  pageStamps = parents + 4 * padded;
  given = pageStamps + 2 * padded;
  rejected = given + 4 * <usize>givenNumbers;
  return <i32>((<u64>given + 4 * (<u64>givenNumbers + <u64>rejections + ALIGNED_BATCH)) >> 16) + 1;
}

export function clearLabels(count: i32): void {
  memory.fill(LABELS, 0, <usize>count);
}

/** Makes searches mark another bitmap for a while, and returns the one that they marked before. */
export function swapSeen(bits: usize): usize {
  const before = seen;
  seen = bits;
  return before;
}

export function clearSeen(): void {
  memory.fill(seen, 0, hinted - seen);
}

export function clearOccupants(): void {
  memory.fill(occupants, 0, (<usize>slotCount) << 2);
}

export function clearTable(): void {
  memory.fill(LABELS, 0, occupants - LABELS + ((<usize>slotCount) << 2));
}

export function get(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

export function set(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

export function hasBit(bits: usize, slot: i32): i32 {
  return (get(bits, slot >> 5) >>> slot) & 1;
}

export function setBit(bits: usize, slot: i32): void {
  set(bits, slot >> 5, get(bits, slot >> 5) | (1 << slot));
}

export function clearBit(bits: usize, slot: i32): void {
  set(bits, slot >> 5, get(bits, slot >> 5) & ~(1 << slot));
}

export function labelOf(slot: i32): i32 {
  return load<u8>(<usize>slot, LABELS);
}

export function setLabel(slot: i32, value: i32): void {
  store<u8>(<usize>slot, <u8>value, LABELS);
}

/** The host reads rejections through this, since making a view of the array takes longer than filling a small table. */
export function rejection(index: i32): i32 {
  return get(rejected, index);
}
