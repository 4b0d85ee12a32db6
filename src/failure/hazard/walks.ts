// The hazard of a random walk, by splitting it. The number of copies at each level is chosen in pilot runs so that about
// as many walks reach every level, and is then fixed for the run that counts: adapting it on the way would bias that low.
// The constants here set only the effort and the noise of a reading, and cannot bias it. Stored repeats depend on them.
import type { HazardTable } from "../../simulation/engine/hazard-table.js";
import { RUNGS } from "../tail/limits.js";
import { type HazardReading, LEAST_HAZARD, summedHazard } from "./sum.js";

/** The number of walks that should reach each level: enough for `kicks` kicks in all, from `fewest` to `most`. */
const WALKS = { kicks: 200_000, fewest: 400, most: 10_000 };
/** The share of those walks that a point gets, by how many points follow it. Earlier points add little to the sum. */
const EFFORTS = [1, 1, 1 / 2, 1 / 3, 1 / 3];
/** At a low load few new items need a kick at all, and at most this many are tried. */
const MOST_ITEMS = 200_000;
const PILOTS = { most: 6, share: 1 / 4, fewest: 70 };
/** A pilot knows the chance of a level once this many walks have reached it. */
const FEWEST_SEEN = 10;
/**
 * One walk's copies may together use the kicks of this many whole walks. A small trap would multiply them without end.
 */
const MOST_WALKS_PER_ITEM = { pilot: 8, counted: 40 };
/**
 * The log of the survival rate is extended at this share of its observed slope. Survival falls ever more slowly, and
 * too many copies cost far more than too few.
 */
const CAUTION = 0.9;
const LEAST_LOG = Math.log(LEAST_HAZARD);
/** A pilot's chances are usually too low, which makes too many copies. So the last level is planned for fewer walks by this factor. */
const THINNING = 3;
/**
 * Walks that die out within this share of the kicks, or below the chance UNLUCKY_ABOVE, do so because the load is
 * light.
 */
const EARLY_DEATH = 1 / 8;
const UNLUCKY_ABOVE = 1e-24;
/** Unless a reading is thorough, hazards are given for this many kick limits: the table's own, half of it, a quarter, and so on. */
const LIMITS = 9;

/** A schedule has the log of the chance to reach each level, up to the last that is worth following. */
type Schedule = number[];

function copiesOf(schedule: Schedule): number[] {
  return schedule.slice(1).map((log, level) => Math.exp(schedule[level] - log));
}

/** Keeps the `known` levels, and goes on with the slope of their second half. */
function extended(known: number[], walksAtLast: number, levels: number): Schedule {
  const last = known.length - 1;
  const half = Math.floor(last / 2);
  const slope =
    last > 0 ? Math.min(0, known[last] - known[half]) / (last - half) : -Math.log(walksAtLast / FEWEST_SEEN + 1);
  const schedule = [...known];
  while (schedule.length <= levels && schedule[schedule.length - 1] > LEAST_LOG)
    schedule.push(schedule[schedule.length - 1] + CAUTION * slope);
  return schedule;
}

/** The chance of reaching each level. It is negative where no walk got that far, and is then an upper end. */
function survivalOf(table: HazardTable, maxKicks: number, effort: number): number[] {
  const { levels } = table;
  const walks = effort * Math.min(WALKS.most, Math.max(WALKS.fewest, WALKS.kicks / Math.max(1, maxKicks)));
  let share = table.survival(Math.ceil(walks), [], 0)[0];
  if (share * walks < FEWEST_SEEN) share = Math.max(table.survival(MOST_ITEMS / 4, [], 0)[0], 1 / MOST_ITEMS);

  const allItems = Math.ceil(Math.min(effort * MOST_ITEMS, walks / share));
  let schedule: Schedule = new Array(levels + 1).fill(Math.log(share));
  for (let pilot = 0, isKnown = false; pilot < PILOTS.most && !isKnown; pilot++) {
    const items = Math.ceil(Math.max(PILOTS.fewest / walks, PILOTS.share) * allItems);
    const chances = table.survival(items, copiesOf(schedule), MOST_WALKS_PER_ITEM.pilot * maxKicks);
    const reached = chances.map((chance, level) => chance * items * Math.exp(schedule[0] - schedule[level]));
    const unknown = reached.findIndex((count) => count < FEWEST_SEEN);
    if (unknown === 0) break;
    isKnown = unknown < 0 && (schedule.length > levels || Math.log(chances[chances.length - 1]) <= LEAST_LOG);
    const known = chances.slice(0, unknown < 0 ? undefined : unknown).map(Math.log);
    schedule = extended(known, reached[known.length - 1], levels);
  }

  schedule = schedule.map((log, level, { length }) => log + (Math.log(THINNING) * level) / length);
  const chances = table.survival(allItems, copiesOf(schedule), MOST_WALKS_PER_ITEM.counted * maxKicks);
  const death = chances.indexOf(0);
  const oneWalk = Math.exp(schedule[death] - schedule[0]) / allItems;
  return Array.from({ length: levels + 1 }, (_, level) => chances[level] || -(chances[chances.length - 1] || oneWalk));
}

/**
 * Like `survivalOf`, for a reading that a sum cannot do without. Now and then a poor pilot lets the walks die out far
 * above what can be followed, and that reading is taken again. Passing over a 0 can only overstate.
 */
function surerSurvivalOf(table: HazardTable, maxKicks: number): number[] {
  const survival = survivalOf(table, maxKicks, 1);
  const death = survival.findIndex((chance) => chance < 0);
  const isUnlucky = death > EARLY_DEATH * table.levels && -survival[death] > UNLUCKY_ABOVE;
  return isUnlucky ? survivalOf(table, maxKicks, 1) : survival;
}

/** The levels of the kick limits for which hazards are given, from the table's own downwards. */
function levelsRead(levels: number, maxKicks: number, isThorough: boolean): number[] {
  if (!isThorough) return Array.from({ length: LIMITS }, (_, halvings) => levels >> halvings);
  const fewer = RUNGS.filter((kicks) => kicks < maxKicks).toReversed();
  return [levels, ...fewer.map((kicks) => Math.floor((kicks * levels) / maxKicks))];
}

/**
 * Gives the hazard at each point, for each of the kick limits. `goTo` brings the table to a point, and says if it
 * could.
 */
export function walkReadings(
  table: HazardTable,
  { maxKicks, isThorough }: { maxKicks: number; isThorough: boolean },
  points: number[],
  goTo: (point: number) => boolean,
): HazardReading[][] | undefined {
  const survivals: number[][] = [];
  for (const [index, point] of points.entries()) {
    if (!goTo(point)) return undefined;
    const later = points.length - 1 - index;
    survivals.push(later > 0 ? survivalOf(table, maxKicks, EFFORTS[later]) : surerSurvivalOf(table, maxKicks));
  }
  return levelsRead(table.levels, maxKicks, isThorough).map((level) =>
    points.map((items, index) => ({ items, hazard: survivals[index][level] })),
  );
}

/**
 * Sums the readings over a fill. The sum is negative, and only an upper end, if no walk reached the limit at the last
 * point, or at any other.
 */
export function summedOverFill(readings: HazardReading[]): number {
  const seen = readings.filter(({ hazard }) => hazard > 0);
  if (seen.length >= Math.min(2, readings.length) && seen.at(-1) === readings.at(-1)) return summedHazard(seen);
  return -summedHazard(readings.map(({ items, hazard }) => ({ items, hazard: Math.abs(hazard) })));
}
