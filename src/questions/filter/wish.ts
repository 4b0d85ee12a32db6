// What one row of `filter` asks for, and the filters that it allows.
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import type { Loaded } from "../failure/bounds.js";
import { sizesFor } from "../size/sizes.js";

export const MOST_BITS = 32;
/** Semi-sorting encodes the top four bits of each fingerprint. */
export const SORTED_BITS = 4;

export interface Wish {
  /** n is Infinity unless it was given, as is t then for a filter of one page. */
  setup: Setup;
  items?: number;
  /** In bytes. */
  memory?: number;
  falsePositive?: number;
  /** The chance of overflow to stay within. */
  target: number;
  isSemiSorted: boolean;
  isPowerOfTwo: boolean;
}

export function hasSize({ setup, memory }: Wish): boolean {
  return setup.n < Infinity || memory !== undefined;
}

/** All three were given, so that nothing is sought. */
export function isDescribed(wish: Wish): boolean {
  const hasRate = (wish.falsePositive ?? wish.setup.fingerprint) !== undefined;
  return wish.items !== undefined && hasSize(wish) && hasRate;
}

export function packedBytes(count: number, bitsEach: number): number {
  return Math.ceil((count * bitsEach) / 8);
}

export function bytesOf({ n, fingerprint }: Loaded, { isSemiSorted }: Wish): number {
  return packedBytes(n, Number(fingerprint) - Number(isSemiSorted));
}

/** With so many bits in a slot, and the slots that were given or that the memory holds. Undefined if it holds no page. */
export function withBits(wish: Wish, fingerprint: number): Setup | undefined {
  const setup = { ...wish.setup, fingerprint };
  if (wish.memory === undefined) return setup;
  const { slotsAt, rankAt, first } = sizesFor(setup, wish.isPowerOfTwo);
  const room = Math.floor((8 * wish.memory) / (fingerprint - Number(wish.isSemiSorted)));
  const rank = Math.floor(rankAt(Math.min(MAX_CALCULATED_SLOTS, room)));
  if (!(rank >= first && slotsAt(rank) >= setup.k)) return undefined;
  return { ...setup, n: slotsAt(rank), t: Math.min(setup.t, slotsAt(rank)) };
}
