import type { VariantName } from "./variants.js";

/** A table apart from its size: each item gets `d` buckets of `k` slots, each within a page of `t` slots. */
export interface Shape {
  variant: VariantName;
  d: number;
  k: number;
  /** In theory, where the table has no size, `Infinity` stands for t = n. */
  t: number;
}

/** The most slots in a table that is simulated, and in one that is only calculated. */
export const MAX_SLOTS = 2 ** 28;
export const MAX_CALCULATED_SLOTS = 2 ** 40;
export const MAX_CANDIDATES = 256;

/** The page sizes that a sweep visits by default. */
export const LADDER: readonly number[] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 64, 128, 256, Infinity];
