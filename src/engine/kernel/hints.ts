// Near the threshold vacancies are so rare that a search must cross much of the table to find one. Hints make
// each a far larger target, by marking the slots from which it is a few evictions away.
import { hashBatch, width } from "./hash";
import { CANDIDATES, get, hasBit, hinted, occupants, set, slotCount } from "./memory";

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

/** One pass over the table, which hints each slot whose occupant has a hinted candidate. */
export function spreadHints(): void {
  onlyVacanciesHinted = false;
  const hints = hinted;
  const groupBytes = (<usize>width) << 4;
  for (let first = 0; first < slotCount; first += WORD_BITS) {
    hashBatch(occupants + ((<usize>first) << 2), WORD_BITS);
    let word = get(hints, first >> 5);
    let at = CANDIDATES;
    for (let bit = 0; bit < WORD_BITS; bit += 4) {
      let four = 0;
      for (const groupEnd = at + groupBytes; at < groupEnd; at += 16) {
        four |= hasBit(hints, get(at, 0)) | (hasBit(hints, get(at, 1)) << 1);
        four |= (hasBit(hints, get(at, 2)) << 2) | (hasBit(hints, get(at, 3)) << 3);
      }
      word |= four << bit;
    }
    set(hints, first >> 5, word);
  }
}
