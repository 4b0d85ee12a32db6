// The hazard of a random walk, by splitting it. The constants here set only the effort and the noise of a reading. None
// of them depends on the kick limit, so a table's readings for some kicks are the same under every higher limit.
import type { HazardTable } from "../../simulation/engine/hazard-table.js";
import { type HazardReading, LEAST_HAZARD, summedHazard } from "./sum.js";

/**
 * A reading starts `first` walks. Their number falls with the root of the kicks, and has halved after `halvedAt`, since
 * long walks cost more, and the hazard of a long walk falls so steeply with the load that noise matters less.
 */
const WALKS = { first: 4000, halvedAt: 12 };
/** The share of those walks that a point gets, by how many points follow it. Earlier points add little to the sum. */
const EFFORTS = [1, 1, 1 / 2, 1 / 3, 1 / 3];
/** At a low load few new items need a kick at all, and at most this many are tried. */
const MOST_ITEMS = 200_000;
/**
 * At a light load, the longest walks are those of rare clusters of items, which a reading is unlikely to meet. If a share s
 * of the new items must kick, it is trusted only down to a chance of s·exp(−least − growth·√s). Below that, the mean of hundreds of
 * tables has been up to sixty times the upper end from twenty.
 */
const TRUSTED_DEPTH = { least: 3, growth: 200 };
/** Unless a reading is thorough, hazards are given for this many kick limits: the table's own, half of it, a quarter, and so on. */
const LIMITS = 9;

function leastTrusted(kickingShare: number): number {
  return kickingShare * Math.exp(-TRUSTED_DEPTH.least - TRUSTED_DEPTH.growth * Math.sqrt(kickingShare));
}

/**
 * The chance of outlasting each number of kicks, at a point that `later` points follow. Where no walk got that far, or the
 * chance is too small to use, it is negative, and is an upper end. A sum rests on its last point, so that must be trusted.
 */
function survivalOf(table: HazardTable, later: number): number[] {
  const effort = EFFORTS[later];
  const walksAt = (kicks: number): number => (effort * WALKS.first) / Math.sqrt(1 + (3 * kicks) / WALKS.halvedAt);
  const share = table.kickingShare(Math.ceil(walksAt(0) / 4));
  const items = Math.ceil(Math.min(effort * MOST_ITEMS, walksAt(0) / share));
  const chances = table.survival(items, walksAt, LEAST_HAZARD);
  const least = Math.max(LEAST_HAZARD, later === 0 ? leastTrusted(chances[0]) : 0);
  const unseen = chances.findIndex((chance) => chance < least);
  return unseen < 0 ? chances : chances.fill(-(chances[unseen - 1] ?? 1 / items), unseen);
}

/** The kick limits for which hazards are given, from the table's own downwards. */
function limitsRead(maxKicks: number, isThorough: boolean): number[] {
  return isThorough
    ? Array.from({ length: maxKicks + 1 }, (_, fewer) => maxKicks - fewer)
    : Array.from({ length: LIMITS }, (_, halvings) => maxKicks >> halvings);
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
    survivals.push(survivalOf(table, points.length - 1 - index));
  }
  return limitsRead(maxKicks, isThorough).map((kicks) =>
    points.map((items, index) => ({ items, hazard: survivals[index][kicks] })),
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
