// The method `tail` counts the earliest failures of many fills, and extrapolates them to fewer items. It then adds the
// small witnesses, which a count cannot see. It gives only an upper end.

import { rateInterval } from "../../math/stats/intervals.js";
import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { stashedLifeWeight } from "../../math/theory/life.js";
import { whyNot } from "../../math/theory/scope.js";
import type { LoadedGeometry, LoadedTable } from "../../model/geometry.js";
import { configurationKey } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { strategyTraits } from "../../model/strategies.js";
import { roundedUp } from "../../results/rows/cells.js";
import { Calculation } from "../../simulation/run/calculation.js";
import type { Runner } from "../../simulation/run/runner.js";
import { chance, grouped } from "../../support/wording.js";
import { idealTwin } from "../hazard/scope.js";
import { expectedFailures, extended, lineThrough } from "../tail/line.js";
import { Stops } from "../tail/stops.js";
import { Planter } from "../witnesses/planting.js";
import { Random } from "../witnesses/random.js";
import { DEEPEST } from "../witnesses/range.js";
import { countedRate } from "./counting.js";
import { geometryOf } from "./large-witnesses.js";
import {
  type Pilot,
  type Rate,
  type RateMethod,
  type RateQuery,
  RateTally,
  type TrialParts,
  tallyOf,
} from "./method.js";
import { CALCULATED_MARGIN, calculatedPart, REPEAT_BYTES, reported, sumOfParts, USUAL_REPEATS } from "./parts.js";
import { countedFor, RAMP_CHURN, type TailValue, tailWork } from "./tail-trial.js";
import { prepareTraps, trapsOf } from "./traps.js";

/**
 * The usual count takes `work`, which is about ten full-size trials, but has at least the `fewest` that give a line.
 */
const USUAL = { work: 1e7, fewest: 750 };
/**
 * Small witnesses are planted only at numbers of items that are this factor apart, and others are rounded up to those.
 * The noise of planting then cannot make more items look safer.
 */
const PLANTING_STEP = 1.02;
/**
 * Under churn a table's hazard falls from that of the fill as it settles. On the way it adds at most this many fills'
 * worth.
 */
const SETTLING_FILLS = 4;
/** A settled table's hazard is taken to be this many times that of a ramp at the same load. */
const RAMP_MARGIN = 2;
/**
 * A pilot has 1/`weight` of the trials, and so reads its exponent to about 13%. To be safe it multiplies the exponent
 * by `slope`, and the line's height by `start`. It can judge tables whose stand-in is within `reach` of its own size.
 */
const PILOT = { weight: 5, slope: 0.92, start: 1.3, reach: 0.1, precision: 5e-4, mostRuns: 4 };

export function plantForTail(table: LoadedGeometry): number {
  const random = new Random(configurationKey("tail", { ...table, t: 0, n: 0 }), 0);
  const weigh = (confined: number): number => stashedLifeWeight(table, confined);
  return roundedUp(new Planter(table).estimateAlone(table.items, table.stash, random, DEEPEST, weigh), 4);
}

const PLANTINGS = new Calculation("plantForTail", plantForTail, {
  one: "estimating small witnesses",
  several: "estimates",
});

function plantedFor(table: LoadedTable): LoadedGeometry {
  const rounded = Math.floor(PLANTING_STEP ** Math.ceil(Math.log(table.items) / Math.log(PLANTING_STEP)));
  return geometryOf({ ...table, items: Math.max(table.items, rounded) });
}

/** The rates of the failures that involve so few items that they are planted, and not extrapolated. */
interface PlantedRates {
  witnesses: number;
  traps: number;
}

const NOTHING_PLANTED: PlantedRates = { witnesses: 0, traps: 0 };

function plantedRates(table: LoadedTable): PlantedRates {
  return { witnesses: PLANTINGS.of(plantedFor(table)) + fingerprintWitnesses(table), traps: trapsOf(table) };
}

async function preparePlanted(tables: LoadedTable[], runner: Runner): Promise<void> {
  await PLANTINGS.prepare(tables.map(plantedFor), runner);
  await prepareTraps(tables, runner);
}

/** Whether the trials are the table's own, so that they count its rate. */
export function countsItself(table: Setup): boolean {
  const counted = countedFor(table);
  return !table.churn && counted.n === table.n && counted.maxKicks === table.maxKicks;
}

/** The margins with which a count is read. A pilot uses them to foresee the line that more trials would give. */
interface Margins {
  weight: number;
  slope: number;
  start: number;
  /** If this is set there is no margin at all, and the line keeps its whole exponent. */
  isOptimistic?: boolean;
}
const AS_COUNTED: Margins = { weight: 1, slope: 1, start: 1 };

class TailTally extends RateTally<TailValue> {
  private readonly counted = countedFor(this.goal);
  private readonly fills = new Stops();
  private readonly ramps = new Stops();

  get rate(): Rate {
    const { goal, trials, counted, fills } = this;
    const failures = fills.failuresWith(goal.items);
    const line = lineThrough(fills, counted);
    if (countsItself(goal) && (!line || goal.items >= line.items)) return countedRate(failures, trials);
    const high = this.highFor(goal, plantedRates(goal), AS_COUNTED);
    const standIn = counted.n === goal.n ? "" : `, in a stand-in of ${grouped(counted.n)} slots`;
    const from = line ? `a rate of ${chance(line.rate)} at ${grouped(line.items)} items` : "too few trials for a slope";
    return { method: "tail", trials, ...reported({ high }, [`the upper end is extrapolated from ${from}${standIn}`]) };
  }

  /** The upper end for this tally's table, or in a pilot for a table like it. */
  highFor(table: LoadedTable, { witnesses, traps }: PlantedRates, margins: Margins): number {
    const { churn = 0 } = table;
    const fill = this.expectedIn(this.fills, table, margins);
    let life = fill.whole;
    if (churn > 0) {
      // If the failures rise as m^a for m items, their hazard is a/m times their number. A life has churn·m steps.
      const ramp = this.expectedIn(this.ramps, table, margins);
      life += fill.whole * Math.min(SETTLING_FILLS, churn * fill.exponent);
      life += (RAMP_MARGIN * ramp.whole * churn * ramp.exponent) / (1 + RAMP_CHURN);
    }
    // The line is meant to cover traps as well as long walks, so the traps count only where it has fallen below them.
    life = Math.max(life, CALCULATED_MARGIN * traps);
    // The count includes the witnesses, so without churn it is an upper end by itself.
    const ceiling = churn > 0 ? 1 : -Math.expm1(-fill.byCount);
    return Math.min(ceiling, sumOfParts({ high: -Math.expm1(-life) }, calculatedPart(witnesses)).high);
  }

  private expectedIn(stops: Stops, table: LoadedTable, { weight, slope, start, isOptimistic }: Margins) {
    const { counted, trials } = this;
    const items = (table.items * counted.n) / table.n;
    const failures = Math.round(stops.failuresWith(Math.ceil(items)) * weight);
    const byCount = (start * expectedFailures(rateInterval(failures, trials * weight)[1]) * table.n) / counted.n;
    const line = lineThrough(stops, counted, weight);
    // With no line, all that is known is that one more item cannot raise the rate more than e-fold.
    const exponent = line?.exponent ?? counted.n;
    if (!line || items >= line.items) return { byCount, whole: byCount, exponent };
    const share = items / line.items;
    const below = isOptimistic
      ? (line.high * share ** exponent * table.n) / counted.n
      : start * extended({ ...line, exponent: slope * exponent }, share, table, counted);
    return { byCount, whole: Math.min(byCount, below), exponent };
  }

  partsOf(value: TailValue): TrialParts {
    const failed = Number(Number(value) < this.goal.items);
    return countsItself(this.goal) ? { failed, estimate: failed } : {};
  }

  protected count(value: TailValue): void {
    if (typeof value === "number") this.fills.add(value);
    else for (const [index, stops] of [this.fills, this.ramps].entries()) stops.add(value[index]);
  }
}

export function usualFills(table: Setup): number {
  return Math.max(USUAL.fewest, Math.ceil(roundedUp(USUAL.work / tailWork(countedFor(table)), 2)));
}

/** The fills of a tail that replaces an estimate of `repeats` repeats. Fewer repeats than usual ask for less work. */
export function fillsForRepeats(table: Setup, repeats: number): number {
  return Math.max(repeats, USUAL.fewest, Math.ceil(usualFills(table) * Math.min(1, repeats / USUAL_REPEATS)));
}

export const TAIL: RateMethod = {
  name: "tail",
  kind: "tail",
  mostSlots: MAX_CALCULATED_SLOTS,
  whyNot: (table) =>
    strategyTraits(table.strategy).estimates ? whyNot("estimate", idealTwin(table)) : `--strategy ${table.strategy}`,
  // Fewer trials than usual would only make the upper end looser, so a small --trials is overruled.
  trialsFor: (table, { trials = 0 }) => Math.max(trials, usualFills(table)),
  trial: "tail",
  sharesStashes: false,
  work: (series) => tailWork(countedFor(series)),
  bytes: () => REPEAT_BYTES,
  prepare: preparePlanted,
  tally: (goal) => new TailTally(goal),
  pilot: tailPilot,
};

function tailPilot(query: RateQuery): Pilot {
  let last: TailTally;
  let weight = PILOT.weight;
  return {
    async run(table, runner) {
      const trials = Math.ceil(TAIL.trialsFor(table, query) / PILOT.weight);
      last = (await tallyOf(TAIL, table, trials, runner, "tables to search")) as TailTally;
      return undefined;
    },
    needsRun: (table, runs) =>
      runs < PILOT.mostRuns && Math.abs(countedFor(table).n / countedFor(last.goal).n - 1) > PILOT.reach,
    async expectsWithin(table, target, runner, isOptimistic) {
      const margins = { ...(isOptimistic ? AS_COUNTED : PILOT), weight, isOptimistic };
      // Planting takes time, and is not needed if the line alone is above the target.
      if (last.highFor(table, NOTHING_PLANTED, margins) > target) return false;
      await preparePlanted([table], runner);
      return last.highFor(table, plantedRates(table), margins) <= target;
    },
    learn(confirming) {
      [last, weight] = [confirming as TailTally, 1];
    },
    precision: () => PILOT.precision,
  };
}
