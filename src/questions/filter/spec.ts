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
  /** n is Infinity unless it was given, as is t then for a filter of one page. */
  setup: Setup;
  items?: number;
  /** In bytes. */
  memory?: number;
  falsePositive?: number;
  /** The chance of overflow to stay within. */
  target: number;
  typedTarget: string;
  isSemiSorted: boolean;
  rules: SizeRules;
  library?: LibraryName;
  /** Only for a filter that grows as RedisBloom's does: how many times larger each further sub-filter is. */
  expansion?: number;
  /** The user gave the target, or growth is ruled out. Else a filter that grows is not held to it. */
  isTargetBinding: boolean;
}

export function hasSize({ setup, memory }: FilterSpec): boolean {
  return setup.n < Infinity || memory !== undefined;
}

/** All three were given, so that nothing is sought. */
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

/** With so many bits in a slot, and the slots that were given or that the memory holds. Undefined if it holds no page. */
export function withBits(spec: FilterSpec, fingerprint: number): Setup | undefined {
  const setup = { ...spec.setup, fingerprint };
  if (spec.memory === undefined) return setup;
  const { slotsAt, indexAt, first } = sizesFor(setup, spec.rules.isPowerOfTwo ?? false);
  const room = Math.floor((8 * spec.memory) / (fingerprint - Number(spec.isSemiSorted)));
  const index = Math.floor(indexAt(Math.min(spec.rules.slots?.[1] ?? MAX_CALCULATED_SLOTS, room)));
  if (!(index >= first && slotsAt(index) >= setup.k)) return undefined;
  return { ...setup, n: slotsAt(index), t: Math.min(setup.t, slotsAt(index)) };
}
