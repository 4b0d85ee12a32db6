// The steps that every walk in kicks.ts is made of, and their counters. "Homeless" is the one item without a slot.
import { width } from "./hash";
import { candidate, hashNew, hashOne } from "./hashed-item";
import { hintVacancies } from "./hints";
import { get, occupants, set, slotCount } from "./memory";
import { lookAt } from "./pages";
import { forgetSearch, search, setProbeLimit } from "./search";

/** A walk that has had this many kicks, and one for each slot, is checked for a way out. */
export const LONG_WALK: i32 = 4096;

/** The costs of the last walk. */
export let kicks: i32 = 0;
export let looks: i64 = 0;
let maxKicks: i32 = 0;
let maxProbes: i64 = 0;
let countsPages: bool = false;
let nextCheck: i32 = 0;

/** If `isLast`, nothing is read from the table after a failure, so a walk with no way out need not use up its kicks. */
export function beginWalk(kickLimit: i32, probeLimit: i64, withPages: bool, isLast: bool): void {
  maxKicks = kickLimit;
  maxProbes = probeLimit;
  countsPages = withPages;
  nextCheck = isLast ? LONG_WALK + slotCount : -1;
  kicks = 0;
  looks = 0;
}

/** Hashes the item, and puts it in the first vacant one of these candidates. Returns that one's index, or −1. */
export function takeVacancy(homeless: i32, first: i32, end: i32): i32 {
  if (kicks === 0) inline.always(hashNew(homeless));
  else inline.always(hashOne(homeless));
  const allowed = first + <i32>min(<i64>(end - first), maxProbes - looks);
  for (let index = first; index < allowed; index++) {
    const slot = candidate(index);
    if (countsPages) lookAt(slot);
    if (get(occupants, slot) !== 0) continue;
    set(occupants, slot, homeless);
    looks += index + 1 - first;
    return index;
  }
  looks += allowed - first;
  return -1;
}

/** Counts a look at every candidate. Returns false if the probe limit came first. */
export function lookAtAll(): bool {
  const allowed = <i32>min(<i64>width, maxProbes - looks);
  if (countsPages) for (let index = 0; index < allowed; index++) lookAt(candidate(index));
  looks += allowed;
  return allowed === width;
}

export function hasKicksLeft(): bool {
  return kicks !== maxKicks;
}

function canReachVacancy(item: i32): bool {
  hintVacancies();
  setProbeLimit(f64.POSITIVE_INFINITY);
  const found = search(item);
  forgetSearch();
  return found;
}

/** Now and then in a long walk, a search proves whether it has any way out. */
export function isHopeless(homeless: i32): bool {
  if (kicks !== nextCheck) return false;
  nextCheck *= 2;
  return !canReachVacancy(homeless);
}

export function mustGiveUp(): bool {
  return kicks === maxKicks || looks === maxProbes;
}

/** Puts the item in a full slot, and returns the one that it evicts. */
export function kick(homeless: i32, slot: i32): i32 {
  const evicted = get(occupants, slot);
  set(occupants, slot, homeless);
  kicks++;
  return evicted;
}
