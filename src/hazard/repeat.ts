// One repeat: a table is filled, and its hazard is read on the way.
import { ProbedTable } from "../engine/probed-table.js";
import { stepsOf } from "../model/churn.js";
import { shapeOf } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import type { Setup } from "../model/settings.js";
import { isWalk } from "../model/strategies.js";
import { DEEPEST } from "../rare/range.js";
import { limit } from "../theory/limit.js";
import { churnPoints, firstTurnover, withChurn } from "./churn.js";
import { probedGeometry } from "./scope.js";
import { searchHazards, searchReadings } from "./searches.js";
import { distanceToLimit, readingPoints } from "./sum.js";
import { summedOverFill, walkReadings } from "./walks.js";

/** Once so many more than twice the stash have given up between two readings, the table is sure to fail. */
const HOPELESS = 50;
/** Stands for a sum that is sure to overflow any stash. */
export const HUGE_HAZARD = 1e15;

/** The heavier loads that stand in for one too light to read, as shares of the limit. */
const HEAVIER = [0.94, 0.88, 0.8, 0.7, 0.55, 0.35];
/** Below this sum per slot, the readings of a walk vary so much that a few repeats may have no rung of use. */
const SHAKY = 1e-24;
/** A rung that was not read. */
const UNREAD = -1;

type Filled = Setup & { items: number };

/** By rung. `busiest` is the part of each sum that the fill and the first turnover of any churn make. */
export interface Sums {
  life: number[];
  busiest: number[];
}

/** The smaller table that stands for this one, with the same load and churn. */
function standIn(setup: Filled): Filled & { maxKicks: number } {
  const probed = probedGeometry(setup);
  return { ...probed, maxKicks: Number(setup.maxKicks), items: Math.ceil((setup.items * probed.n) / setup.n) };
}

function readFill(setup: Filled, key: Key): number[] | undefined {
  const probed = standIn(setup);
  const distance = distanceToLimit(probed.items, probed.n, limit(shapeOf(probed)).value);
  const points = readingPoints(probed.items, distance);
  const table = new ProbedTable(probed, key);
  const fillTo = (count: number): boolean => table.fillTo(count, HOPELESS + 2 * setup.stash);
  return setup.strategy === "bfs"
    ? searchHazards({ table, geometry: probed, points, distance, realSlots: setup.n, fillTo }, probed.maxKicks)
    : walkReadings(table, probed.maxKicks, points, fillTo)?.map(summedOverFill);
}

/** The table is filled afresh, as the readings of a fill may take it past its load. */
function readChurn(setup: Filled, key: Key, fill: number[]): Sums | undefined {
  const probed = standIn(setup);
  const [{ items, maxKicks }, steps, mostDropped] = [probed, stepsOf(probed), HOPELESS + 2 * setup.stash];
  const points = churnPoints(items, steps);
  const table = new ProbedTable(probed, key);
  const churnTo = (step: number): boolean => table.churnTo(step, mostDropped);
  if (!table.fillTo(items, mostDropped)) return undefined;
  const byRung =
    setup.strategy === "bfs"
      ? searchReadings({ table, geometry: probed, points, realSlots: setup.n }, maxKicks, churnTo)
      : walkReadings(table, maxKicks, points, churnTo);
  return (
    byRung && {
      life: byRung.map((readings, rung) => withChurn(fill[rung], readings, steps)),
      busiest: byRung.map((readings, rung) => withChurn(fill[rung], firstTurnover(readings, items), 0)),
    }
  );
}

function readRungs(setup: Filled, key: Key): Sums | undefined {
  const fill = readFill(setup, key);
  const sums = fill && (setup.churn ? readChurn(setup, key, fill) : { life: fill, busiest: fill });
  const scaled = (sum: number): number =>
    Math.sign(sum) * Math.min(HUGE_HAZARD / 2, (Math.abs(sum) * setup.n) / probedGeometry(setup).n);
  return sums && { life: sums.life.map(scaled), busiest: sums.busiest.map(scaled) };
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
export function summedHazards(setup: Filled, key: Key): Sums {
  const own = readRungs(setup, key);
  if (!own) return { life: [HUGE_HAZARD], busiest: [HUGE_HAZARD] };
  const full = limit(shapeOf(probedGeometry(setup))).value * setup.n;
  const unread = own.life.map(() => UNREAD);
  const all = [own];
  // From the heaviest down, so that all repeats have the first: a rung is no use unless nearly all do.
  let isWanted = isTooLight(own.life) || (isWalk(setup.strategy) && own.life[0] < SHAKY * setup.n);
  for (const items of HEAVIER.map((share) => Math.round(share * full)).filter((each) => each > setup.items)) {
    const heavier = isWanted ? readRungs({ ...setup, items }, key) : undefined;
    if (heavier && endsDescent(heavier.life, setup)) isWanted = false;
    all.push(heavier ?? { life: unread, busiest: unread });
  }
  return { life: all.flatMap(({ life }) => life), busiest: all.flatMap(({ busiest }) => busiest) };
}
