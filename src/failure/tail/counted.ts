// Chooses the table that the tail counts in place of the one that was asked about. It has the same load, and is no
// larger, has no more kicks and has no larger stash, so it can only fail more often for its size.

import { hasPowerOfTwoAnchors, obstacle, roundedDown } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { isWalk, withSingleInserts } from "../../model/strategies.js";
import { timedFillWork, withUsualLimits } from "../../simulation/engine/work.js";
import { standInGeometry, withSameAddressing } from "../hazard/scope.js";
import { escapingKicks, kicksOf, rungUpTo } from "./limits.js";

/** A stand-in has the largest power of two of slots, from `fewest` to `most`, for which a trial stays within `work`. */
const STAND_IN = { fewest: 2 ** 12, most: 2 ** 16, work: 12_000 };
/** Without churn, a table of up to this many slots needs no smaller stand-in, however long its fills take. */
export const ALWAYS_OWN = 2 ** 14;
/** A walk is counted with at most this many kicks. More would gain under 1% of load. */
const MOST_KICKS = 2000;
/** In a table of fewer slots than this, more kicks than this would only lengthen the inserts that are sure to fail. */
const ENOUGH_KICKS = 500;
/** A stand-in for a much larger table gains nothing from a larger stash than this. */
const MOST_STAND_IN_STASH = 16;
/** A search counts only this many sizes in each doubling, and each stands for the sizes up to the next. */
const SIZES_PER_DOUBLING = 4;
/**
 * A ramp is a table that grows slowly under churn. It replaces this many items for each that it adds, so that it stays
 * nearly as churn would leave it.
 */
export const RAMP_CHURN = 7;

/** The work of one trial of a counted table. */
export function tailWork(counted: Setup): number {
  const fill = { ...counted, churn: 0 };
  // Most ramps insert one item at a time, and so are as slow as a walk that has no tuned loop.
  const stepwise = isWalk(fill.strategy) ? ({ ...fill, strategy: "uniform-walk" } as const) : fill;
  return timedFillWork(fill) + (counted.churn ? (1 + RAMP_CHURN) * timedFillWork(stepwise) : 0);
}

/** Returns the slots of a stand-in, or undefined if the table is small enough to need none. */
function standInSlots(table: Setup): number | undefined {
  let slots = STAND_IN.most;
  while (slots > STAND_IN.fewest && tailWork({ ...table, n: slots }) > STAND_IN.work) slots /= 2;
  return table.n <= Math.max(slots, table.churn ? 0 : ALWAYS_OWN) ? undefined : slots;
}

/** Under churn the tail runs `bfs` for `exact`, since it takes single items, and fails at least as often. */
function withKicksUpTo(table: Setup, mostKicks: number): Setup {
  const { strategy, maxKicks, churn } = table;
  return {
    ...table,
    ...(isWalk(strategy) && { maxKicks: Math.min(Number(maxKicks), mostKicks) }),
    ...(churn && { strategy: withSingleInserts(strategy) }),
  };
}

/** The table that a series of the kind `tail` fills. Stored trials depend on this. */
export function countedFor(table: Setup): Setup {
  const limited = { ...withKicksUpTo(table, MOST_KICKS), ...(table.churn && { stash: 0 }) };
  const slots = standInSlots(limited);
  return slots ? { ...standInGeometry(limited, slots), stash: 0 } : limited;
}

/** The table of the nearest size at or below this one that a search counts. */
function onLadder(table: Setup): Setup {
  const rung = Math.floor(SIZES_PER_DOUBLING * Math.log2(table.n) + 1e-9);
  const n = Math.ceil(2 ** (rung / SIZES_PER_DOUBLING) - 1e-6);
  const smaller = { ...table, ...roundedDown({ ...table, t: table.t === table.n ? n : table.t, n }) };
  // A table of a few pages is unlike one with fewer, and a filter's addressing must stay what it is.
  const hasFewPages = smaller.n < table.n / 2 ** (2 / SIZES_PER_DOUBLING) || obstacle(smaller);
  const isAlike = table.fingerprint === undefined || hasPowerOfTwoAnchors(smaller) === hasPowerOfTwoAnchors(table);
  if (hasFewPages) return table;
  return isAlike ? smaller : { ...smaller, ...withSameAddressing(smaller, table) };
}

/**
 * A walk with the highest rung of kicks that it is sure of. A line for its own limit would be one that a walk with more
 * kicks does not have, and its noise could make that walk's table the larger one.
 */
function withKicksOnRung(table: Setup): Setup {
  const kicks = isWalk(table.strategy) ? kicksOf(table) : 0;
  return rungUpTo(kicks) < kicks ? { ...table, maxKicks: rungUpTo(kicks) } : table;
}

/**
 * The table that a series of the kind `records` fills. With `isSought`, nearby sizes get the same table, and so share
 * its trials. Its size does not depend on the limits or the stash, so calls that differ in those share them too.
 */
export function recordedFor({ items: _, ...table }: Setup & { items?: number }, isSought: boolean): Setup {
  const slots = standInSlots(withUsualLimits(withKicksUpTo(table, MOST_KICKS)));
  const stash = Math.min(table.stash, MOST_STAND_IN_STASH);
  const smaller = slots ? { ...standInGeometry(table, slots), stash } : isSought ? onLadder(table) : table;
  const limited = withKicksUpTo(smaller, Math.max(ENOUGH_KICKS, escapingKicks(table), Math.min(MOST_KICKS, smaller.n)));
  return isSought ? withKicksOnRung(limited) : limited;
}
