// Fills a table one item at a time, by any strategy but `exact`.
import { PREHASHED_BUCKETS, walkMany, walkPairs } from "./aligned";
import {
  breadthFirst,
  breadthFirstUntilFailure,
  moved,
  probes,
  queued,
  sealBehind,
  setSearchLimits,
} from "./breadth-first";
import { d, isAligned, k, width } from "./hash";
import { forgetAhead, touchAlso } from "./hashed-item";
import { blindWalk, nextBucket, randomWalk, roundRobin, uniformWalk } from "./kicks";
import { beginLabels, labelWalk, resetLabel } from "./label-walk";
import { ALIGNED_BATCH, clearLabels, clearTable, rejected, set, setLabel, slotCount } from "./memory";
import { restartPages } from "./pages";
import { plainWalk } from "./plain-walk";
import { canPrehash, prehash } from "./prehashed";
import { searchPrehashedRange } from "./prehashed-search";
import { walkPrehashed } from "./prehashed-walks";
import { keepsRecords, noteKicks } from "./records";
import { BLIND_WALK, BREADTH_FIRST, LABEL_WALK, NEXT_BUCKET, RANDOM_WALK, ROUND_ROBIN, UNIFORM_WALK } from "./rules";
import { VACANT } from "./slot-states";
import { beginWalk, kicks, LONG_WALK, looks } from "./walk-steps";

/** A small table hashes fewer at a time, since its fill may end long before its limit. */
const PREHASHED_BATCH: i32 = 64;
/**
 * Each failed search may cross the table, so if more than this many are wanted, each must seal off what it has seen.
 */
const MOST_UNSEALED: i32 = 64;

let strategy: i32 = 0;
let maxKicks: f64 = 0;
let maxProbes: f64 = 0;
/** The strategy is a walk that is never stopped by its probes, and is too short to need a search for a way out. */
let isShortWalk: bool = false;
/** The strategy is such a short walk, and is the random walk. */
let isPlainWalk: bool = false;
/** The slots hold the links of `walkPairs` in place of items. */
export let holdsLinks: bool = false;

/** Sets the strategy and limits for the table that was last laid out. Infinity is no limit. */
export function setPolicy(chosen: i32, kickLimit: f64, probeLimit: f64): void {
  strategy = chosen;
  maxKicks = kickLimit;
  maxProbes = probeLimit;
  isShortWalk =
    strategy !== BREADTH_FIRST &&
    strategy !== LABEL_WALK &&
    maxKicks <= <f64>(LONG_WALK + slotCount) &&
    maxProbes >= (maxKicks + 1) * <f64>width;
  isPlainWalk = isShortWalk && strategy === RANDOM_WALK;
}

export function beginInserts(): void {
  clearTable();
  forgetAhead();
  holdsLinks = false;
  if (strategy === LABEL_WALK) beginLabels();
  else touchAlso(0);
  setSearchLimits(maxKicks, maxProbes);
}

/** Says that the table just begun is filled only by `insertRange`, and that nothing asks which item is in a slot. */
export function forgoItems(): void {
  holdsLinks = d === 2 && walksAligned();
}

/** Returns −1, or the item that is left without a slot. `beginWalk` explains `isLast`. */
export function insert(item: i32, countsPages: bool, isLast: bool): i32 {
  if (countsPages) restartPages();
  if (strategy === BREADTH_FIRST) return breadthFirst(item + 1, countsPages) - 1;
  inline.always(beginWalk(<i32>maxKicks, <i64>maxProbes, countsPages, isLast));
  if (strategy === RANDOM_WALK) return randomWalk(item + 1) - 1;
  if (strategy === ROUND_ROBIN) return roundRobin(item + 1) - 1;
  if (strategy === NEXT_BUCKET) return nextBucket(item + 1) - 1;
  if (strategy === UNIFORM_WALK) return uniformWalk(item + 1) - 1;
  if (strategy === BLIND_WALK) return blindWalk(item + 1) - 1;
  if (strategy === LABEL_WALK) return labelWalk(item + 1) - 1;
  return unreachable();
}

/** Like `insert`, for a caller that does not read its costs. Returns true if an item is left without a slot. */
export function failsToInsert(item: i32, isLast: bool): bool {
  return isPlainWalk ? plainWalk(item + 1, <i32>maxKicks) !== 0 : insert(item, false, isLast) >= 0;
}

/** Each batch starts `rejected` afresh, so that needs room for no more than one batch. */
function insertLinks(first: i32, end: i32, wanted: i32): i32 {
  let failures = 0;
  for (let from = first; from < end && failures < wanted; from += ALIGNED_BATCH)
    failures += walkPairs(from, min(end, from + ALIGNED_BATCH), <i32>maxKicks, 0, wanted - failures);
  // `walkPairs` has written over the lanes of the items that were hashed ahead.
  forgetAhead();
  return failures;
}

/** Inserts items `first` to `end` − 1, until `wanted` have failed, and returns how many did. */
export function insertRange(first: i32, end: i32, wanted: i32): i32 {
  if (holdsLinks) return insertLinks(first, end, wanted);
  let failures = 0;
  for (let item = first; item < end && failures < wanted; item++) {
    item = insertUntilFailure(item, end, false);
    failures += i32(item < end);
  }
  return failures;
}

function recordUntilFailure(first: i32, end: i32, isLast: bool): i32 {
  let item = first;
  for (; item < end && insert(item, false, isLast) < 0; item++) noteKicks(item, lastKicks());
  return item;
}

/** Returns the first of these items whose insert fails, or `end`. `isLast` is as for `insert`. */
export function insertUntilFailure(first: i32, end: i32, isLast: bool): i32 {
  if (keepsRecords()) return recordUntilFailure(first, end, isLast);
  if (strategy === BREADTH_FIRST) return breadthFirstUntilFailure(first, end);
  let item = first;
  while (item < end && !failsToInsert(item, isLast)) item++;
  return item;
}

export function lastProbes(): f64 {
  return <f64>(strategy === BREADTH_FIRST ? probes : looks);
}

export function lastKicks(): i32 {
  return strategy === BREADTH_FIRST ? moved : kicks;
}

/** Tells the strategy's own notes that a delete has emptied the slot. */
export function noteVacancy(slot: i32): void {
  if (strategy === BREADTH_FIRST) setLabel(slot, VACANT);
  else if (strategy === LABEL_WALK) resetLabel(slot);
}

export function kickLimit(): i32 {
  return <i32>maxKicks;
}

export function walksAligned(): bool {
  return isPlainWalk && isAligned();
}

function fillAligned(limit: i32, wanted: i32): i32 {
  if (d === 2) clearTable();
  else clearLabels(slotCount / k);
  const most = (PREHASHED_BUCKETS / d) & ~3;
  const batch = d > 2 && limit <= most ? limit : min(most, ALIGNED_BATCH);
  let rejections = 0;
  for (let first = 0; first < limit && rejections < wanted; first += batch) {
    const end = min(limit, first + batch);
    if (d === 2) rejections = walkPairs(first, end, <i32>maxKicks, rejections, wanted);
    else rejections = walkMany(first, end, <i32>maxKicks, rejections, wanted);
  }
  return rejections;
}

function fillPrehashed(limit: i32, wanted: i32): i32 {
  clearTable();
  let rejections = 0;
  for (let first = 0; first < limit && rejections < wanted; first += PREHASHED_BATCH) {
    const end = min(limit, first + PREHASHED_BATCH);
    prehash(first, end);
    if (strategy === BREADTH_FIRST) rejections = searchPrehashedRange(first, end, <i32>maxKicks, rejections, wanted);
    else rejections = walkPrehashed(first, end, <i32>maxKicks, rejections, wanted, strategy);
  }
  return rejections;
}

/** Inserts the items below `limit` until `wanted` have failed. Leaves those in `rejected`, and returns their count. */
export function fillByInserts(limit: i32, wanted: i32): i32 {
  if (d <= 4 && walksAligned()) return fillAligned(limit, wanted);
  const canSeal = strategy === BREADTH_FIRST && maxProbes > <f64>(slotCount + 1) * <f64>width;
  if ((canSeal ? wanted <= MOST_UNSEALED : isShortWalk) && canPrehash(limit)) return fillPrehashed(limit, wanted);
  beginInserts();
  let rejections = 0;
  // The number of slots that failed searches have visited since one was last followed to its end.
  let futile = 0;
  for (let item = 0; item < limit && rejections < wanted; item++) {
    item = insertUntilFailure(item, limit, rejections + 1 === wanted);
    if (item === limit) break;
    set(rejected, rejections++, item);
    futile += queued;
    if (!canSeal || rejections === wanted || futile <= slotCount >> 1) continue;
    sealBehind(item + 1);
    futile = 0;
  }
  return rejections;
}
