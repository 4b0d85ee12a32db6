// How many bits and slots a filter gets. Saved filters record both, so these rules are free to change.
import { fingerprintsIn, PAGE_SLOTS } from "./table.js";

/** Up to this many entries that find no slot are kept in a list, which is nearly always empty. */
export const STASH_ENTRIES = 16;

/** With fewer bits, there are too few offsets for the table to behave as a random one. */
export const FEWEST_BITS = 6;
export const MOST_BITS = 32;

/** The table could reach 97.65%, but searches grow long on the way there. */
const LOAD = 0.96;

/** A filter is made for this share of the rate asked for, so that a measured rate is within it despite chance. */
const RATE_MARGIN = 0.95;

/** The most entries that a full filter may expect to stash for want of bits. Then 17 have a chance below 10^-19. */
const EXPECTED_STASH = 0.5;

/**
 * Keys with the same two anchors and fingerprint have the same four slots, so a fifth never fits. The keys in each
 * such family are Poisson, and this is the expected number of families with five.
 */
function crowdedFamilies(capacity: number, slots: number, bits: number): number {
  const families = (slots * fingerprintsIn(bits)) / 2;
  return (families * (capacity / families) ** 5) / 120;
}

/** The smallest table that holds the keys at the rate. It may be one with a bit less and a lower load. */
export function dimensionsFor(capacity: number, falsePositive: number): { bits: number; pages: number } {
  // What a table can hold varies from fill to fill by about 0.15·√slots.
  const slotsToFit = capacity / LOAD + Math.sqrt(capacity);
  let best = { bits: MOST_BITS, pages: Infinity };
  for (let bits = MOST_BITS; bits >= FEWEST_BITS; bits--) {
    // A new key is mistaken for a given one if it has its fingerprint and either of its two anchors.
    const slotsForRate = (2 * capacity) / (fingerprintsIn(bits) * falsePositive * RATE_MARGIN);
    const pages = Math.ceil(Math.max(slotsToFit, slotsForRate) / PAGE_SLOTS);
    const isSafe = crowdedFamilies(capacity, pages * PAGE_SLOTS, bits) <= EXPECTED_STASH;
    if (isSafe && bits * pages < best.bits * best.pages) best = { bits, pages };
  }
  return best;
}
