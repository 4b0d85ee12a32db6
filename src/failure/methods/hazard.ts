// The method `rare` for inserts that give up. This file says which kick limit it reads, and with how many repeats.

import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { canGiveUp, isSearch, isWalk, strategyTraits } from "../../model/strategies.js";
import { isAligned } from "../../model/variants.js";
import { type HowToRead, idealTwin, LARGEST_READ, SMALLEST_READ, whyNoHazard } from "../hazard/scope.js";
import { sureKicksOf } from "../tail/limits.js";
import { witnessRate } from "../tail/planted.js";
import { FewerKicksTally, HazardTally } from "./hazard-tally.js";
import { prepareFormulas } from "./large-witnesses.js";
import { type GlancingMethod, type RateQuery, type RateSeries, tallyOf } from "./method.js";
import { CALCULATED_MARGIN, REPEAT_BYTES, USUAL_REPEATS } from "./parts.js";
import { prepareTraps, trapsOf } from "./traps.js";

/**
 * The work that is allowed for a repeat, which sets how many are run. `walk` reads a walk of `walkKicks` kicks, and `searchKick`
 * reads one kick of `bfs` for one slot. `paged` and `churn` are factors.
 */
const WORK = { walk: 4e5, walkKicks: 500, searchKick: 2, paged: 1.8, churn: 4 };
/**
 * The work for the confirming repeats. `plain` is that of about twenty full-size trials, and the glances take about as much again.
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
/** Traps may take this share of a target. The rest is for the hazard, which cannot be read at every load. */
const MOST_FOR_TRAPS = 0.9;
/** A glance has this many repeats. */
const GLANCE_REPEATS = 3;
/** With fewer items than this, the hazard varies so much from table to table that its upper end is of no use. */
const FEWEST_ITEMS = 1000;

function repeatWork(table: Setup & HowToRead): number {
  const { n, readSlots = n, strategy, maxKicks, churn } = table;
  const [slots, kicks] = [Math.min(readSlots, LARGEST_READ), Number(maxKicks)];
  const reading = isSearch(strategy)
    ? WORK.searchKick * kicks * slots
    : WORK.walk * Math.sqrt(kicks / WORK.walkKicks) * (isAligned(table) ? 1 : WORK.paged);
  return (slots + reading) * (churn ? WORK.churn : 1);
}

/** The repeats must depend on the stand-in, and not on the items or a walk's limit, so that sizes keep their order. */
function affordableRepeats(table: LoadedTable & HowToRead, { target }: RateQuery): number {
  const { strategy, churn, items, readSlots } = table;
  const budget = BUDGET[churn ? "churned" : target / (readSlots ?? items) < FAINT ? "faint" : "plain"];
  return Math.floor(budget / repeatWork(isWalk(strategy) ? { ...table, maxKicks: WORK.walkKicks } : table));
}

/** The value of --trials, if it is small enough to be meant as repeats. */
function repeatsIn({ trials = Infinity }: RateQuery): number | undefined {
  return trials <= MOST_REPEATS ? trials : undefined;
}

/** `asRead` gives the table that is measured in place of the one that was asked about, and any further fields of its series. */
function hazardMethod(
  asRead: (table: Setup) => Pick<RateSeries, "maxKicks" | "maxProbes" | "reads">,
  tally: GlancingMethod["tally"],
): GlancingMethod {
  const read = <Table extends Setup>(table: Table): Table => ({ ...table, ...asRead(table) });
  const method: GlancingMethod = {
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
    async allows(table, target, runner) {
      await prepareTraps([read(table)], runner);
      const room = target - (CALCULATED_MARGIN * trapsOf(read(table))) / MOST_FOR_TRAPS;
      // The tail has a wider margin for small witnesses, and sizes the tables whose hazard cannot be read. The hazard keeps
      // that margin too, or a table with more kicks could be the larger one.
      return room >= 0 && CALCULATED_MARGIN * (await witnessRate(table, runner)) <= room;
    },
    async glance(table, target, repeats, runner) {
      const few = await tallyOf(method, table, GLANCE_REPEATS, runner, "trials to search");
      return (few as HazardTally).glance(target, repeats);
    },
  };
  return method;
}

export const HAZARD = hazardMethod(
  ({ maxKicks, maxProbes }) => ({ maxKicks, maxProbes }),
  (goal) => new HazardTally(goal),
);

/** A search for a size reads stand-ins that may hold more items than the table, so only its slots matter. */
function isLargeEnough({ n, items }: LoadedTable, { seeks }: RateQuery): boolean {
  return seeks === "slots" ? n > SMALLEST_READ.slots : items >= FEWEST_ITEMS;
}

/** The form of the hazard that `size` and `filter` use for a table, if any is likely to be of use. */
export function hazardFor(table: LoadedTable, query: RateQuery): GlancingMethod | undefined {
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
  return method.whyNot(table) ? undefined : method;
}
