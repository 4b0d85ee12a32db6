// One repeat: a table is filled, and its hazard is read on the way.

import { limit } from "../../math/theory/limit.js";
import { stepsOf } from "../../model/churn.js";
import { type LoadedTable, shapeOf } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { isSearch, isWalk } from "../../model/strategies.js";
import { HazardTable } from "../../simulation/engine/hazard-table.js";
import { DEEPEST } from "../witnesses/range.js";
import { churnPoints, firstTurnover, withChurn } from "./churn.js";
import { type HowToRead, shrunkTo, standInGeometry } from "./scope.js";
import { searchHazards, searchReadings } from "./searches.js";
import { distanceToLimit, readingPoints } from "./sum.js";
import { summedOverFill, walkReadings } from "./walks.js";

/** A table is sure to fail once this many inserts, and twice its stash, have given up between two readings. */
const HOPELESS = 50;
/** This value stands for a sum that is sure to overflow any stash. */
export const HUGE_HAZARD = 1e15;

/** If a load is too light to read, these heavier ones stand in for it. They are shares of the limit. */
const HEAVIER = [0.94, 0.88, 0.8, 0.7, 0.55, 0.35];
/** Below this sum per slot, the readings of a walk vary so much that a few repeats may have no sum of use. */
const SHAKY = 1e-24;
/** This value marks a fallback upper end that was not measured. */
const UNREAD = -1;

/**
 * The sums that `summedHazards` gives. `busiest` is the part of each that comes from the fill and the first turnover.
 */
export interface Sums {
  life: number[];
  busiest: number[];
}

type ReadTable = LoadedTable & HowToRead;

/** The table that is filled in place of this one. It has the same churn, and is no larger and no lighter. */
export function standIn(setup: ReadTable): LoadedTable & { maxKicks: number; isThorough: boolean } {
  const { readSlots, readLoad } = setup;
  const smaller = readSlots ? shrunkTo(setup, readSlots) : standInGeometry(setup);
  const items = Math.ceil(readLoad ? readLoad * smaller.n : (setup.items * smaller.n) / setup.n);
  return { ...smaller, items, maxKicks: Number(setup.maxKicks), isThorough: setup.reads !== undefined };
}

function readFill(setup: ReadTable, key: Key): number[] | undefined {
  const smaller = standIn(setup);
  const { items, n, maxKicks, isThorough } = smaller;
  const distance = distanceToLimit(items, n, limit(shapeOf(smaller)).value);
  const points = readingPoints(items, distance);
  const table = new HazardTable(smaller, key, { willChurn: false });
  const fillTo = (count: number): boolean => table.fillTo(count, HOPELESS + 2 * setup.stash);
  return isSearch(setup.strategy)
    ? searchHazards({ table, geometry: smaller, points, distance, realSlots: setup.n, isThorough, fillTo }, maxKicks)
    : walkReadings(table, smaller, points, fillTo)?.map(summedOverFill);
}

/** The table is filled afresh, as the readings of a fill may take it past its load. */
function readChurn(setup: ReadTable, key: Key, fill: number[]): Sums | undefined {
  const smaller = standIn(setup);
  const { items, maxKicks, isThorough } = smaller;
  const [steps, mostDropped] = [stepsOf(smaller), HOPELESS + 2 * setup.stash];
  const points = churnPoints(items, steps);
  const table = new HazardTable(smaller, key);
  const churnTo = (step: number): boolean => table.churnTo(step, mostDropped);
  if (!table.fillTo(items, mostDropped)) return undefined;
  const byLimit = isSearch(setup.strategy)
    ? searchReadings({ table, geometry: smaller, points, realSlots: setup.n, isThorough }, maxKicks, churnTo)
    : walkReadings(table, smaller, points, churnTo);
  return (
    byLimit && {
      life: byLimit.map((readings, index) => withChurn(fill[index], readings, steps)),
      busiest: byLimit.map((readings, index) => withChurn(fill[index], firstTurnover(readings, items), 0)),
    }
  );
}

function readSums(setup: ReadTable, key: Key): Sums | undefined {
  const fill = readFill(setup, key);
  const sums = fill && (setup.churn ? readChurn(setup, key, fill) : { life: fill, busiest: fill });
  const { n } = standIn(setup);
  const scaled = (sum: number): number => Math.sign(sum) * Math.min(HUGE_HAZARD / 2, (Math.abs(sum) * setup.n) / n);
  return sums && { life: sums.life.map(scaled), busiest: sums.busiest.map(scaled) };
}

function isTooLight([first, second]: number[]): boolean {
  return first < 0 && second < 0;
}

/** Whether a still lighter load would add nothing. A search has an upper end even where it saw no far bucket. */
function endsDescent(sums: number[], { strategy }: Setup): boolean {
  return isTooLight(sums) || (isWalk(strategy) && sums[0] < 0) || sums.some((sum) => sum > 0 && sum < DEEPEST);
}

/**
 * Gives the expected number of inserts that give up, followed by fallback upper ends for it, which are looser and vary
 * less. A sum is negative if this repeat saw too little for it. That includes a sum too small to follow, which would
 * hide how much the tables vary. More items can only raise the sum, so the last fallbacks are those of heavier loads.
 */
export function summedHazards(setup: ReadTable, key: Key): Sums {
  const own = readSums(setup, key);
  if (!own) return { life: [HUGE_HAZARD], busiest: [HUGE_HAZARD] };
  // Those sums include an upper end for any load, however light.
  if (setup.reads) return own;
  const full = limit(shapeOf(standInGeometry(setup))).value * setup.n;
  const unread = own.life.map(() => UNREAD);
  const all = [own];
  // The loads are read from the heaviest down, so that all repeats have the first. A fallback is of use only if nearly
  // all do.
  let isWanted = isTooLight(own.life) || (isWalk(setup.strategy) && own.life[0] < SHAKY * setup.n);
  for (const items of HEAVIER.map((share) => Math.round(share * full)).filter((each) => each > setup.items)) {
    const heavier = isWanted ? readSums({ ...setup, items }, key) : undefined;
    if (heavier && endsDescent(heavier.life, setup)) isWanted = false;
    all.push(heavier ?? { life: unread, busiest: unread });
  }
  return { life: all.flatMap(({ life }) => life), busiest: all.flatMap(({ busiest }) => busiest) };
}
