// What a table's limits allow its inserts to do.

import { isGraph } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { estimateTraits, isWalk, kicksWithinProbes } from "../../model/strategies.js";

/** With this many kicks for each candidate, a walk misses a way out of a small trap with a chance of about e^−25. */
const ESCAPING_KICKS = 25;

/** Every small number, and then numbers that are about an eighth apart. */
const SPACED = Array.from({ length: 76 }, (_, rung) => Math.floor(1.125 ** rung) - 1);
/** The limits that people tend to choose. */
const ROUND = [16, 25, 30, 32, 40, 50, 64, 100, 128, 200, 250, 256, 500, 512, 1000, 1024, 2000];

/**
 * The smaller kick limits and stashes that are read beside a table's own, in rising order. They are the same for all
 * tables, so one with a higher limit has every reading of one with a lower.
 */
export const RUNGS = [...new Set([...SPACED, ...ROUND])].sort((a, b) => a - b);

export function rungUpTo(limit: number): number {
  return RUNGS.findLast((rung) => rung <= limit) ?? 0;
}

/** A walk that makes no choices can circle for ever between two full buckets, however many kicks it has. */
export function circles(table: Setup): boolean {
  return isGraph(table) || (estimateTraits(table.strategy).circlesInTwoBuckets && table.d === 2);
}

/** The kicks that a walk is sure to be allowed, if each of its steps takes as many probes as it can. */
export function kicksOf(table: Setup): number {
  return Math.max(0, Math.min(table.maxKicks ?? Infinity, Math.floor(kicksWithinProbes(table))));
}

/** The kicks that any insert is sure to be allowed. Each further kick of a search can take d·k times the probes. */
export function sureKicksOf(table: Setup): number {
  const { d, k, strategy, maxKicks, maxProbes } = table;
  if (isWalk(strategy) || maxProbes === null) return kicksOf(table);
  let kicks = 0;
  for (let probes = d * k + (d * k) ** 2; probes <= maxProbes; probes += (d * k) ** (kicks + 2)) kicks++;
  return Math.min(maxKicks ?? Infinity, kicks);
}

export function escapingKicks({ d, k }: Setup): number {
  return ESCAPING_KICKS * d * k;
}

/** Whether the table's inserts have kicks enough to find any way out of a small trap. */
export function escapesTraps(table: Setup): boolean {
  return !circles(table) && kicksOf(table) >= escapingKicks(table);
}
