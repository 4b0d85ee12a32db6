// A record is an insert that took more kicks than any before it. Until an insert gives up, a fill is the same under
// every kick limit, so its records show where it would have failed under each smaller one.

import { MOST_RECORDS, RECORDS, set } from "./memory";

/** The kicks of the last record. While no records are kept, no insert can exceed this. */
let longest: i32 = i32.MAX_VALUE;
let count: i32 = 0;

export function beginRecords(): void {
  longest = 0;
  count = 0;
}

/** Returns the number of records. Each is an item and its kicks, in RECORDS. */
export function endRecords(): i32 {
  longest = i32.MAX_VALUE;
  return count;
}

export function keepsRecords(): bool {
  return longest !== i32.MAX_VALUE;
}

function addRecord(item: i32, kicks: i32): void {
  // Each record has more kicks than the last, so this one passes every limit below MOST_RECORDS.
  if (count === MOST_RECORDS) return;
  set(RECORDS, 2 * count, item);
  set(RECORDS, 2 * count++ + 1, kicks);
  longest = kicks;
}

export function noteKicks(item: i32, kicks: i32): void {
  if (kicks > longest) addRecord(item, kicks);
}
