// A hint marks a slot as vacant, or as on the way to a vacancy. A search turns to a hinted slot as soon as it meets one.
import { get, hasBit, hinted, occupants, parents, queue, ROOT, set, setBit, slotCount } from "./memory";

const WORD_BITS: i32 = 32;

export let onlyVacanciesHinted: bool = true;

/** Starts afresh, with hints on the vacant slots alone. A search relies on every vacancy having one. */
export function hintVacancies(): void {
  onlyVacanciesHinted = true;
  for (let first = 0; first < slotCount; first += WORD_BITS) {
    let word = 0;
    for (let bit = 0; bit < WORD_BITS; bit += 4) {
      const items = v128.load(occupants + ((<usize>(first + bit)) << 2));
      word |= i32x4.bitmask(i32x4.eq(items, i32x4.splat(0))) << bit;
    }
    set(hinted, first >> 5, word);
  }
}

/**
 * Hints the vacancies, and the slots through which a survey came to them. A parent is queued before its children, so one
 * pass backwards finds all. It is a position in the queue for the first `searched` entries, and a slot for the rest.
 */
export function hintPaths(searched: i32, surveyed: i32): void {
  hintVacancies();
  onlyVacanciesHinted = false;
  for (let at = surveyed - 1; at >= 0; at--) {
    if (!hasBit(hinted, get(queue, at))) continue;
    const parent = get(parents, at);
    if (parent !== ROOT) setBit(hinted, at < searched ? get(queue, parent) : parent);
  }
}
