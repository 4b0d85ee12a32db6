// The method `rare` for inserts that give up. This file says which kick limit it reads, and with how many repeats.

import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { canGiveUp, isSearch, isWalk, strategyTraits } from "../../model/strategies.js";
import { isAligned } from "../../model/variants.js";
import type { Runner } from "../../simulation/run/runner.js";
import { idealTwin, LARGEST_READ, type Reading, SMALLEST_READ, whyNoHazard } from "../hazard/scope.js";
import { sureKicksOf } from "../tail/limits.js";
import { witnessRate } from "../tail/planted.js";
import { bracketingPilot } from "./bracketing.js";
import { FewerKicksTally, HazardTally } from "./hazard-tally.js";
import { prepareFormulas } from "./large-witnesses.js";
import {
  type GlancingMethod,
  type RateMethod,
  type RateQuery,
  type RateSeries,
  type RateTally,
  tallyOf,
} from "./method.js";
import { CALCULATED_MARGIN, REPEAT_BYTES, USUAL_REPEATS } from "./parts.js";
import { prepareTraps, trapsOf } from "./traps.js";

/**
 * The work that is allowed for a repeat, which sets how many are run. `walk` reads a walk of `walkKicks` kicks, and `searchKick`
 * reads one kick of `bfs` for one slot. `paged` and `churn` are factors.
 */
const WORK = { walk: 4e5, walkKicks: 500, searchKick: 2, paged: 1.8, churn: 4 };
/**
 * The work for the confirming repeats. `plain` is that of about twenty full-size trials, and the pilot gets as much again.
 * A faint hazard falls so steeply with the load that more repeats than its budget buys would not give a smaller table.
 */
const BUDGET = { plain: 2.5e7, faint: 1e7, churned: 6e7 };
/** A hazard is faint if the target leaves each insert a lower chance than this of giving up. */
const FAINT = 1e-17;
/** With fewer repeats the interval is too wide to beat the tail's. */
const FEWEST_REPEATS = 5;
/** A larger --trials than this is meant as the fills of a count, and not as repeats. */
const MOST_REPEATS = 999;
/**
 * An insert with more kicks than these is measured with these, unless --trials is given. That costs up to 2% of its
 * load, and keeps a higher limit from being too slow to measure.
 */
const QUICK_KICKS = { walk: 1000, search: 12, churnedSearch: 8 };
/** Traps may take this share of a target. The rest is for a walk's hazard, which cannot be read at every load. */
const MOST_FOR_TRAPS = 0.9;
/** A pilot's run has a `share` of the confirming repeats, but at least `fewestRepeats`, which is also what a glance has. */
const PILOT = { share: 1 / 4, fewestRepeats: 3, mostRuns: 6 };
/**
 * With fewer items than `rate`, the hazard varies so much from table to table that its upper end is of no use. With fewer
 * than `size`, that of `bfs` is of use only in some runs, and a size that rested on it would jump about as the limits change.
 */
export const FEWEST_ITEMS = { rate: 1000, size: 2500 };
function repeatWork(table: Setup & Reading): number {
  const { n, readSlots = n, strategy, maxKicks, churn } = table;
  const [slots, kicks] = [Math.min(readSlots, LARGEST_READ), Number(maxKicks)];
  const reading = isSearch(strategy)
    ? WORK.searchKick * kicks * slots
    : WORK.walk * Math.sqrt(kicks / WORK.walkKicks) * (isAligned(table) ? 1 : WORK.paged);
  return (slots + reading) * (churn ? WORK.churn : 1);
}

/** A walk's repeats must depend on its stand-in, and not on its limit or its items, so that its sizes keep their order. */
function affordableRepeats(table: LoadedTable & Reading, { target }: RateQuery): number {
  const { strategy, churn, items, readSlots } = table;
  const budget = BUDGET[churn ? "churned" : target / (readSlots ?? items) < FAINT ? "faint" : "plain"];
  return Math.floor(budget / repeatWork(isWalk(strategy) ? { ...table, maxKicks: WORK.walkKicks } : table));
}

/** The value of --trials, if it is small enough to be meant as repeats. */
function repeatsIn({ trials = Infinity }: RateQuery): number | undefined {
  return trials <= MOST_REPEATS ? trials : undefined;
}

/**
 * The tail has a wider margin for small witnesses, and sizes the tables whose hazard cannot be read. The hazard keeps that
 * margin too, or a table with more kicks could be the larger one.
 */
async function allowsWitnesses(table: LoadedTable, target: number, runner: Runner): Promise<boolean> {
  return CALCULATED_MARGIN * (await witnessRate(table, runner)) <= target;
}

function glancing(method: RateMethod): GlancingMethod {
  return {
    ...method,
    async allows(table, target, runner) {
      const read = { ...table, ...method.fieldsFor?.(table) };
      await prepareTraps([read], runner);
      const room = target - (CALCULATED_MARGIN * trapsOf(read)) / MOST_FOR_TRAPS;
      return room >= 0 && allowsWitnesses(table, room, runner);
    },
    async glance(table, target, repeats, runner) {
      const tally = await tallyOf(method, table, PILOT.fewestRepeats, runner, "trials to search");
      return (tally as HazardTally).glance(target, repeats);
    },
  };
}

/** `asRead` gives the table that is measured in place of the one that was asked about, and any further fields of its series. */
function hazardMethod(
  asRead: (table: Setup) => Pick<RateSeries, "maxKicks" | "maxProbes" | "reads">,
  tally: RateMethod["tally"],
): RateMethod {
  const read = <Table extends Setup>(table: Table): Table => ({ ...table, ...asRead(table) });
  const method: RateMethod = {
    name: "rare",
    kind: "hazard",
    mostSlots: MAX_CALCULATED_SLOTS,
    whyNot: (table) => whyNoHazard(read(table)),
    trialsFor: (table, query) =>
      repeatsIn(query) ?? Math.max(FEWEST_REPEATS, Math.min(USUAL_REPEATS, affordableRepeats(read(table), query))),
    fieldsFor: asRead,
    trial: "hazard",
    sharesStashes: false,
    work: repeatWork,
    bytes: () => REPEAT_BYTES,
    async prepare(tables, runner) {
      await prepareFormulas(tables.map(idealTwin), runner);
      await prepareTraps(tables.map(read), runner);
    },
    tally,
    pilot(query, repeats) {
      const runTrials = Math.max(PILOT.fewestRepeats, Math.ceil(PILOT.share * Math.min(USUAL_REPEATS, repeats)));
      const foresee = (run: RateTally, isCautious: boolean): number =>
        (run as HazardTally).foresee(repeats, isCautious);
      return {
        ...bracketingPilot(method, query.target, { runTrials, mostRuns: PILOT.mostRuns }, foresee),
        allows: (table, runner) => allowsWitnesses(table, query.target, runner),
      };
    },
  };
  return method;
}

export const HAZARD = hazardMethod(
  ({ maxKicks, maxProbes }) => ({ maxKicks, maxProbes }),
  (goal) => new HazardTally(goal),
);

/** A walk's search reads stand-ins that may hold more items than the table, so only its slots matter. */
function isLargeEnough({ strategy, n, items }: LoadedTable, { seeks }: RateQuery): boolean {
  if (seeks !== "slots") return items >= FEWEST_ITEMS.rate;
  return isWalk(strategy) ? n > SMALLEST_READ.slots : items >= FEWEST_ITEMS.size;
}

/** The form of the hazard that `size` and `filter` use for a table, if any is likely to be of use. */
export function hazardFor(table: LoadedTable, query: RateQuery): RateMethod | GlancingMethod | undefined {
  const { strategy, churn, maxKicks } = table;
  if (!isLargeEnough(table, query) || !strategyTraits(strategy).estimates || !canGiveUp(table)) return undefined;
  const quick = QUICK_KICKS[isWalk(strategy) ? "walk" : churn ? "churnedSearch" : "search"];
  const canReadOwn = whyNoHazard(table) === undefined;
  const mostKicks = repeatsIn(query) && canReadOwn ? Infinity : quick;
  const asRead = (each: Setup) => ({
    maxKicks: Math.min(mostKicks, sureKicksOf(each)),
    maxProbes: null,
    reads: "every limit" as const,
  });
  const isOwn = asRead(table).maxKicks === maxKicks;
  const method = hazardMethod(asRead, (goal) =>
    isOwn ? new HazardTally(goal) : new FewerKicksTally(goal, canReadOwn),
  );
  if (method.whyNot(table)) return undefined;
  return isWalk(strategy) ? glancing(method) : method;
}
