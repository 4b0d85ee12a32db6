// The walks of kicks.ts with prehashed rows, for a caller that wants only their failures. They make the same choices.
// Unless the walk is blind, aligned buckets fill from their first slot, and a bucket's label counts those in use.
import { below, nextWord } from "./choices";
import { d, isAligned, k, width } from "./hash";
import { get, labelOf, occupants, rejected, set, setLabel } from "./memory";
import { numbersPerRow, prehashedRow } from "./prehashed";
import { noteKicks } from "./records";
import { BLIND_WALK, NEXT_BUCKET, RANDOM_WALK, ROUND_ROBIN, UNIFORM_WALK } from "./rules";

/** A row's address leaves room above it for which of its buckets the item is in, which the cyclic walks need. */
const ROW_BITS: i32 = 24;

function occupant(row: usize, bucket: i32, isCyclic: bool): i32 {
  return isCyclic ? <i32>row | (bucket << ROW_BITS) : <i32>row;
}

/** Puts the item in the first vacancy of buckets `first` to `end` − 1, if there is one. */
function takeAligned(row: usize, first: i32, end: i32, size: i32, table: usize, isCyclic: bool): bool {
  // Two are compared with no branch, which would often be mispredicted.
  let bucket = first;
  if (first + 1 < end) bucket += i32(labelOf(get(row, first << 2)) === size);
  let number = get(row, bucket << 2);
  while (labelOf(number) === size) {
    if (++bucket === end) return false;
    number = get(row, bucket << 2);
  }
  const used = labelOf(number);
  set(table, number * size + used, occupant(row, bucket, isCyclic));
  setLabel(number, used + 1);
  return true;
}

function takePaged(row: usize, first: i32, end: i32, size: i32, table: usize, isCyclic: bool): bool {
  for (let bucket = first; bucket < end; bucket++) {
    let vacancy = -1;
    for (let index = (bucket + 1) * size - 1; index >= bucket * size; index--) {
      const slot = get(row, index << 2);
      vacancy = select(vacancy, slot, get(table, slot));
    }
    if (vacancy < 0) continue;
    set(table, vacancy, occupant(row, bucket, isCyclic));
    return true;
  }
  return false;
}

/** The first bucket that has the slot, or for aligned buckets that number; `count` if none has. */
function bucketWith(row: usize, from: i32, count: i32, numbers: i32): i32 {
  let found = count;
  for (let bucket = count - 1, index = count * numbers - 1; bucket >= 0; bucket--)
    for (; index >= bucket * numbers; index--) found = select(bucket, found, get(row, index << 2) === from);
  return found;
}

/** Runs any walk but the blind one. Returns its kicks, or −1 if it leaves an item without a slot. */
function walk(start: usize, maxKicks: i32, rule: i32, aligned: bool): i32 {
  const table = occupants;
  const count = d;
  const size = k;
  const isCyclic = rule === ROUND_ROBIN || rule === NEXT_BUCKET;
  let row = start;
  for (let kicks = 0, bucket = 0, place = 0, from = -1; ; kicks++) {
    const first = isCyclic ? bucket : 0;
    const end = !isCyclic || (rule === ROUND_ROBIN && kicks === 0) ? count : first + 1;
    if (
      aligned
        ? inline.always(takeAligned(row, first, end, size, table, isCyclic))
        : inline.always(takePaged(row, first, end, size, table, isCyclic))
    )
      return kicks;
    if (kicks === maxKicks) break;
    if (rule === NEXT_BUCKET) place = below(nextWord(), size);
    else if (rule !== ROUND_ROBIN) {
      // One word picks a bucket, and what is left of it a place there.
      const left = rule === RANDOM_WALK ? inline.always(bucketWith(row, from, count, aligned ? 1 : size)) : count;
      const choices = count - i32(left < count);
      const word = nextWord();
      bucket = below(word, choices);
      bucket += i32(bucket >= left);
      place = below(word * choices, size);
    }
    from = get(row, (aligned ? bucket : bucket * size + place) << 2);
    const slot = aligned ? from * size + place : from;
    const evicted = get(table, slot);
    set(table, slot, occupant(row, bucket, isCyclic));
    row = <usize>(isCyclic ? evicted & ((1 << ROW_BITS) - 1) : evicted);
    bucket = (evicted >>> ROW_BITS) + 1;
    bucket = select(0, bucket, bucket === count);
    if (rule === ROUND_ROBIN) place = select(0, place + 1, place + 1 === size);
  }
  return -1;
}

function walkRange(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32, rule: i32, aligned: bool): i32 {
  const numbers = aligned ? d : width;
  let rejections = earlier;
  for (let item = first; item < end; item++) {
    const row = prehashedRow(item, numbers);
    const kicks = inline.always(walk(row, maxKicks, rule, aligned));
    inline.always(noteKicks(item, kicks));
    if (kicks >= 0) continue;
    set(rejected, rejections++, item);
    if (rejections === wanted) break;
  }
  return rejections;
}

function walkBy(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32, rule: i32): i32 {
  if (isAligned()) return inline.always(walkRange(first, end, maxKicks, earlier, wanted, rule, true));
  return inline.always(walkRange(first, end, maxKicks, earlier, wanted, rule, false));
}

/** One word picks a number of the row, and what is left of it one of the `size` slots that the number stands for. */
export function walkBlindly(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32): i32 {
  const table = occupants;
  const numbers = numbersPerRow();
  const size = width / numbers;
  let rejections = earlier;
  for (let item = first; item < end && rejections < wanted; item++) {
    let row = prehashedRow(item, numbers);
    let left = maxKicks;
    for (; row !== 0; left--) {
      const word = nextWord();
      const slot = get(row, below(word, numbers) << 2) * size + below(word * numbers, size);
      const evicted = get(table, slot);
      if (left === 0 && evicted !== 0) break;
      set(table, slot, <i32>row);
      row = <usize>evicted;
    }
    if (row !== 0) set(rejected, rejections++, item);
    else inline.always(noteKicks(item, maxKicks - left - 1));
  }
  return rejections;
}

/** Inserts the prehashed items `first` to `end` − 1, and returns the new count of rejections. */
export function walkPrehashed(first: i32, end: i32, maxKicks: i32, earlier: i32, wanted: i32, rule: i32): i32 {
  if (rule === RANDOM_WALK) return inline.always(walkBy(first, end, maxKicks, earlier, wanted, RANDOM_WALK));
  if (rule === UNIFORM_WALK) return inline.always(walkBy(first, end, maxKicks, earlier, wanted, UNIFORM_WALK));
  if (rule === BLIND_WALK) return walkBlindly(first, end, maxKicks, earlier, wanted);
  if (rule === ROUND_ROBIN) return inline.always(walkBy(first, end, maxKicks, earlier, wanted, ROUND_ROBIN));
  if (rule === NEXT_BUCKET) return inline.always(walkBy(first, end, maxKicks, earlier, wanted, NEXT_BUCKET));
  return unreachable();
}
