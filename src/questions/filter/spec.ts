// What one row of `filter` asks for, and the filters that it allows.

import type { SizeRules } from "../../failure/sizing/range.js";
import { sizesFor } from "../../failure/sizing/sizes.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import type { LibraryName } from "../../request/presets.js";

export const MOST_BITS = 64;
/** Semi-sorting encodes the top four bits of each fingerprint. */
export const SORTED_BITS = 4;

export interface FilterSpec {
  /** Here n is Infinity unless the user gave it. So is t, if the filter is a single page. */
  setup: Setup;
  items?: number;
  /** The bytes that the slots may take. */
  memory?: number;
  falsePositive?: number;
  /** The chance of overflow to stay within. */
  target: number;
  typedTarget: string;
  isSemiSorted: boolean;
  rules: SizeRules;
  library?: LibraryName;
  /** For a filter that grows as RedisBloom's does, each new sub-filter is this many times as large as the last. */
  expansion?: number;
  /** The filter must meet the target. That is false for a growing filter, unless the user gave --failure. */
  isTargetBinding: boolean;
}

export function hasSize({ setup, memory }: FilterSpec): boolean {
  return setup.n < Infinity || memory !== undefined;
}

/** Whether the items, the size and the rate were all given, so that nothing is sought. */
export function isDescribed(spec: FilterSpec): boolean {
  const hasRate = (spec.falsePositive ?? spec.setup.fingerprint) !== undefined;
  return spec.items !== undefined && hasSize(spec) && hasRate;
}

export function packedBytes(count: number, bitsEach: number): number {
  return Math.ceil((count * bitsEach) / 8);
}

export function bytesOf({ n, fingerprint }: LoadedTable, { isSemiSorted }: FilterSpec): number {
  return packedBytes(n, Number(fingerprint) - Number(isSemiSorted));
}

/**
 * The table with `fingerprint` bits in a slot, and the slots that were given or that the memory holds. Returns
 * undefined if the memory holds no page.
 */
export function withBits(spec: FilterSpec, fingerprint: number): Setup | undefined {
  const setup = { ...spec.setup, fingerprint };
  if (spec.memory === undefined) return setup;
  const { slotsAt, indexAt, first } = sizesFor(setup, spec.rules.isPowerOfTwo ?? false);
  const room = Math.floor((8 * spec.memory) / (fingerprint - Number(spec.isSemiSorted)));
  const index = Math.floor(indexAt(Math.min(spec.rules.slots?.[1] ?? MAX_CALCULATED_SLOTS, room)));
  if (!(index >= first && slotsAt(index) >= setup.k)) return undefined;
  return { ...setup, n: slotsAt(index), t: Math.min(setup.t, slotsAt(index)) };
}
