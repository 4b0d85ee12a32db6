// One repeat: a table is filled, and its hazard is read on the way.
import { ProbedTable } from "../engine/probed-table.js";
import { shapeOf } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import type { Setup } from "../model/settings.js";
import { isWalk } from "../model/strategies.js";
import { DEEPEST } from "../rare/range.js";
import { limit } from "../theory/limit.js";
import { probedGeometry } from "./scope.js";
import { searchHazards } from "./searches.js";
import { distanceToLimit, readingPoints } from "./sum.js";
import { walkHazards } from "./walks.js";

/** Once so many more than twice the stash have given up between two readings, the table is sure to fail. */
const HOPELESS = 50;
/** Stands for a sum that is sure to overflow any stash. */
export const HUGE_HAZARD = 1e15;

/** The heavier loads that stand in for one too light to read, as shares of the limit. */
const HEAVIER = [0.94, 0.88, 0.8, 0.7, 0.55, 0.35];
/** A rung that was not read. */
const UNREAD = -1;

type Filled = Setup & { items: number };

function readRungs(setup: Filled, key: Key): number[] | undefined {
  const probed = { ...probedGeometry(setup), maxKicks: Number(setup.maxKicks) };
  const items = Math.ceil((setup.items * probed.n) / setup.n);
  const distance = distanceToLimit(items, probed.n, limit(shapeOf(probed)).value);
  const points = readingPoints(items, distance);
  const table = new ProbedTable(probed, key);
  const fillTo = (count: number): boolean => table.fillTo(count, HOPELESS + 2 * setup.stash);
  const sums =
    setup.strategy === "bfs"
      ? searchHazards({ table, geometry: probed, points, distance, realSlots: setup.n, fillTo }, probed.maxKicks)
      : walkHazards(table, probed.maxKicks, points, fillTo);
  return sums?.map((sum) => Math.min(HUGE_HAZARD, (sum * setup.n) / probed.n));
}

function isTooLight([first, second]: number[]): boolean {
  return first < 0 && second < 0;
}

/** Whether a still lighter load would add nothing. A search has an upper end even where it saw no far bucket. */
function endsDescent(rungs: number[], { strategy }: Setup): boolean {
  return isTooLight(rungs) || (isWalk(strategy) && rungs[0] < 0) || rungs.some((sum) => sum > 0 && sum < DEEPEST);
}

/**
 * The expected number of inserts that give up, and then upper ends for it, which are looser and vary less: the rungs.
 * One is negative where this repeat saw too little for it. That includes a sum too small to follow, which would hide
 * how much the tables vary. More items can only raise the sum, so the last rungs are those of heavier loads.
 */
export function summedHazards(setup: Filled, key: Key): number[] {
  const own = readRungs(setup, key);
  if (!own) return [HUGE_HAZARD];
  const full = limit(shapeOf(probedGeometry(setup))).value * setup.n;
  const rungs = [...own];
  // From the heaviest down, so that all repeats have the first: a rung is no use unless nearly all do.
  let isWanted = isTooLight(own);
  for (const items of HEAVIER.map((share) => Math.round(share * full)).filter((each) => each > setup.items)) {
    const heavier: number[] | undefined = isWanted ? readRungs({ ...setup, items }, key) : undefined;
    if (heavier && endsDescent(heavier, setup)) isWanted = false;
    rungs.push(...(heavier ?? own.map(() => UNREAD)));
  }
  return rungs;
}
