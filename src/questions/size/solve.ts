// The searches that need no trials. They run on a worker.
import { isGraph } from "../../model/geometry.js";
import { configurationKey } from "../../model/keys.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { Planter } from "../../rare/planting.js";
import { meanHalfWidth } from "../../stats/intervals.js";
import { boundOf, type Loaded } from "../failure/bounds.js";
import { calculateFormula, FORMULA_MARGIN, formulaOf } from "../failure/formula.js";
import { plantedRate } from "../failure/formula-trial.js";
import { type Request, Scale } from "./scale.js";

/** The rate of large witnesses in a table of n slots, by its items, as the mean of so many runs of splitting. */
export interface LargeRates {
  n: number;
  /** `rates[i]` is for `first` + i items. Before that no run saw a failure, and past the end the rate is 1. */
  first: number;
  rates: number[];
  repeats: number;
  /** For each run that died out, the fewest items at which it saw a failure. */
  deaths: number[];
}

/** What the interval adds to the part that planting gives, which hardly varies. */
const SMALL_MARGIN = 1.03;
/** Two planted rates that differ by less than this share of the target need none between them. */
const PLANTING_PRECISION = 0.002;
/** The relative spread of a run of splitting is about this times the square root of its bits. */
const SPREAD_PER_ROOT_BIT = 0.15;
/** The normal quantile of nine times in ten. */
const NINE_IN_TEN = 1.3;

/** In a huge table the bound takes a second near its edge, so the search stops this share of the size away. */
const HUGE_PRECISION = 1e-5;

export function byBound(request: Request): number | undefined {
  return new Scale(request).firstSafe(
    (table) => (boundOf(table) ?? 1) <= request.target,
    ({ n }) => (n > MAX_SLOTS ? HUGE_PRECISION : 0),
  );
}

/**
 * The first rank at which the large witnesses, by `largeAt`, and the small ones stay within the target. Planting is
 * the slower part, and its rate falls as the rank rises, so it is done only where the ranks around leave a doubt.
 */
function firstWithin(scale: Scale, target: number, largeAt: (table: Loaded) => number): number | undefined {
  const planted = new Map<number, number>();
  // One key for all tables, so that their estimates share their noise.
  const key = configurationKey(`planting-${scale.request.seed}`, scale.at(scale.least));
  return scale.firstSafe((table, rank) => {
    const room = (target - largeAt(table)) / SMALL_MARGIN;
    if (!(room >= 0)) return false;
    const most = Math.min(...[...planted].map(([at, rate]) => (at <= rank ? rate : Infinity)));
    const least = Math.max(0, ...[...planted].map(([at, rate]) => (at >= rank ? rate : 0)));
    if (most <= room || least > room || most - least < PLANTING_PRECISION * target) return most <= room;
    planted.set(rank, plantedRate(table, key, new Planter(table)));
    return (planted.get(rank) as number) <= room;
  });
}

export function byFormula(request: Request, target: number): number | undefined {
  return firstWithin(new Scale(request), target, (table) => FORMULA_MARGIN * calculateFormula(table));
}

/** How far above the pilot's rate the upper end of `repeats` fresh ones may lie, nine times in ten. */
function marginFor(rate: number, pilotRepeats: number, repeats: number): number {
  const spread = SPREAD_PER_ROOT_BIT * Math.sqrt(-Math.log2(rate));
  const relative = meanHalfWidth(spread, repeats);
  return Math.exp(relative + relative ** 2 + NINE_IN_TEN * spread * Math.sqrt(1 / pilotRepeats + 1 / repeats));
}

/** How much more often the table fails than the pilot's does at the same load, by the formula. 1 where that cannot say. */
function sizeFactor(table: Loaded, { n }: LargeRates): number {
  if (isGraph(table) || table.n === n) return 1;
  const pilots = { ...table, n, t: table.t === table.n ? n : table.t, items: (table.items * n) / table.n };
  const factor = calculateFormula(table) / calculateFormula(pilots);
  return factor > 0 && factor < Infinity ? factor : 1;
}

/** Large witnesses are read from the pilot's rates at the same load, and are calculated where a run died out. */
export function byPilot(request: Request, pilot: LargeRates, target: number, repeats: number): number | undefined {
  const at = (count: number): number => (count < pilot.first ? 0 : (pilot.rates[count - pilot.first] ?? 1));
  return firstWithin(new Scale(request), target, (table) => {
    const items = (table.items * pilot.n) / table.n;
    const read = at(Math.floor(items)) ** (1 - (items % 1)) * at(Math.ceil(items)) ** (items % 1);
    const rate = read > 0 && read < 1 ? Math.min(1, read * sizeFactor(table, pilot)) : read;
    const sampled = rate > 0 ? rate * marginFor(rate, pilot.repeats, repeats) : 0;
    const hasDied = !isGraph(table) && pilot.deaths.some((seen) => items < seen);
    return sampled + (hasDied ? FORMULA_MARGIN * formulaOf(table) : 0);
  });
}
