// Kicks that are logged, so that they can be undone. They make the same choices as those of kicks.ts.
import { below, nextWord } from "./choices";
import { noteExits, WAY_OUT } from "./exits";
import { d, isAligned, k, width } from "./hash";
import { candidate, hashNew, hashOne } from "./hashed-item";
import { anyVictim, handOver, randomVictim, victimIn } from "./kicks";
import { get, labelOf, occupants, queue, set, setLabel } from "./memory";
import { NEXT_BUCKET, RANDOM_WALK } from "./rules";

/** An entry of the log has a slot, what the slot held, and for next-bucket its label. */
const ENTRY_BYTES: usize = 12;

let rule: i32 = 0;
/** The walk is the random walk on two aligned buckets, and moves the exits of exits.ts in place of the items. */
let usesExits: bool = false;
let logStart: usize = 0;
export let logEnd: usize = 0;

/** A walk that hashes has an item in hand. It came from the slot `origin`, which is −1 for a new item. */
let homeless: i32 = 0;
let origin: i32 = 0;
/** next-bucket needs no origin, but must know which of its d buckets the item goes to. */
let turn: i32 = 0;
/** A walk by exits knows only the bucket that its item has left, and the one that it goes to, which may be WAY_OUT. */
let leftBucket: i32 = 0;
let nextBucket: i32 = 0;

/** This must be called again whenever the table has changed. */
export function beginUndoableKicks(walk: i32, log: usize): void {
  rule = walk;
  logStart = logEnd = log;
  usesExits = rule === RANDOM_WALK && d === 2 && isAligned();
  if (usesExits) noteExits();
}

function seesVacancy(): bool {
  const first = rule === NEXT_BUCKET ? turn * k : 0;
  for (let index = first, end = rule === NEXT_BUCKET ? first + k : width; index < end; index++)
    if (get(occupants, candidate(index)) === 0) return true;
  return false;
}

/** Takes a new item in hand. Returns false if it needs no kick. */
export function mustKick(item: i32): bool {
  hashNew(item);
  turn = 0;
  if (inline.always(seesVacancy())) return false;
  homeless = item;
  origin = -1;
  if (usesExits) {
    leftBucket = candidate(k) / k;
    nextBucket = candidate(0) / k;
  }
  return true;
}

/** Puts a value in a slot of the table, and returns the one that was there. */
function swap(table: usize, slot: i32, value: i32): i32 {
  const evicted = get(table, slot);
  set(logEnd, 0, slot);
  set(logEnd, 1, evicted);
  logEnd += ENTRY_BYTES;
  set(table, slot, value);
  return evicted;
}

function kickByExit(): bool {
  let word = nextWord();
  let bucket = nextBucket;
  let left = leftBucket;
  if (logEnd === logStart) {
    // At the first kick the top bit picks the bucket, and the rest the slot.
    bucket = select(leftBucket, nextBucket, word < 0);
    left ^= nextBucket ^ bucket;
    word <<= 1;
  }
  nextBucket = inline.always(swap(queue, bucket * k + below(word, k), left));
  leftBucket = bucket;
  return nextBucket === WAY_OUT;
}

function kickByHash(): bool {
  const isCyclic = rule === NEXT_BUCKET;
  const slot = candidate(rule === RANDOM_WALK ? randomVictim(origin) : isCyclic ? victimIn(turn) : anyVictim());
  if (isCyclic) {
    set(logEnd, 2, labelOf(slot));
    turn = handOver(slot, turn);
  }
  origin = slot;
  homeless = inline.always(swap(occupants, slot, homeless));
  hashOne(homeless);
  return inline.always(seesVacancy());
}

/** Makes one kick. Returns true if the evicted item sees a vacancy, which it does not take. */
export function kickFindsVacancy(): bool {
  return usesExits ? inline.always(kickByExit()) : kickByHash();
}

export function undoTo(mark: usize): void {
  const table = usesExits ? queue : occupants;
  for (let entry = logEnd; entry > mark; ) {
    entry -= ENTRY_BYTES;
    set(table, get(entry, 0), get(entry, 1));
    if (rule === NEXT_BUCKET) setLabel(get(entry, 0), get(entry, 2));
  }
  logEnd = mark;
}

function packed(high: i32, low: i32): i64 {
  return ((<i64>high) << 32) | <i64>(<u32>low);
}

/** All that the walk needs to go on from here, apart from the table. */
export function walkState(): i64 {
  return usesExits ? packed(leftBucket, nextBucket) : packed(homeless, rule === NEXT_BUCKET ? turn : origin);
}

/** Goes back to the time when `logEnd` and `walkState` had these values. */
export function returnTo(mark: usize, state: i64): void {
  inline.always(undoTo(mark));
  if (usesExits) {
    leftBucket = <i32>(state >> 32);
    nextBucket = <i32>state;
    return;
  }
  homeless = <i32>(state >> 32);
  if (rule === NEXT_BUCKET) turn = <i32>state;
  else origin = <i32>state;
  hashOne(homeless);
}
