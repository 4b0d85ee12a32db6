// The method `rare` for inserts that never give up: planting for the small witnesses, and splitting for the large.

import { meanHalfWidth } from "../../math/stats/intervals.js";
import { whyNot } from "../../math/theory/scope.js";
import { isGraph, type LoadedTable } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { Goal } from "../../simulation/run/series.js";
import { type Measure, Tally } from "../../simulation/run/tally.js";
import { largest, sum } from "../../support/collections.js";
import { canSplit, LARGEST_SPLIT } from "../witnesses/range.js";
import { prepareBounds } from "./bound.js";
import type { Descent } from "./descent-trial.js";
import { SmallWitnesses } from "./formula.js";
import { formulaOf, prepareFormulas, uncutFormula } from "./large-witnesses.js";
import type { Pilot, PilotedMethod, RateQuery } from "./method.js";
import { CALCULATED_MARGIN, REPEAT_BYTES, USUAL_REPEATS } from "./parts.js";
import { SplittingTally } from "./planted-tally.js";

/** A repeat was timed at about this many fills of its table. */
const FILLS_PER_REPEAT = 6000;
const PILOT_REPEATS = 6;
const MOST_PILOT_RUNS = 6;
/** A pilot's runs go on until their rate is below the target by this factor, which leaves room for their noise. */
const PILOT_DEPTH = 16;
/**
 * A pilot can judge tables whose size is within this share of its own. It reaches further where the formula can help.
 */
const PILOT_REACH = { graph: 0.03, other: 0.08 };
/** The relative spread of a run of splitting was measured as about this times the square root of its bits. */
const SPREAD_PER_ROOT_BIT = 0.15;
/** A normal variable is below this many standard deviations nine times in ten. */
const NINE_IN_TEN = 1.3;

export const SPLITTING: PilotedMethod = {
  name: "rare",
  kind: "rare",
  mostSlots: LARGEST_SPLIT,
  whyNot: (table) =>
    whyNot("estimate", table) ?? (canSplit(table) ? undefined : `churn, or over ${LARGEST_SPLIT} slots`),
  trialsFor: (_table, { trials }) => trials ?? USUAL_REPEATS,
  // A graph's repeats differ from those in journals of version 2, and so are a series of their own.
  fieldsFor: (table) => (isGraph(table) ? { planting: "covering" } : {}),
  trial: "splitting",
  sharesStashes: false,
  work: ({ n }) => FILLS_PER_REPEAT * n,
  bytes: ({ d, k, n, stash }) => REPEAT_BYTES + 400 * d * k * (Math.min(n, LARGEST_SPLIT) + stash),
  prepare: prepareBounds,
  tally: (goal) => new SplittingTally(goal),
  pilot: splittingPilot,
};

class DescentTally extends Tally<Goal, Descent> {
  override values: Descent[] = [];

  protected count(): void {}

  /** The mean rate of large witnesses with `items` items, interpolated on a log scale between whole numbers. */
  rateWith(items: number): number {
    const { goal, values } = this;
    const at = (index: number): number =>
      index < 0 ? 1 : sum(values.map(({ rates }) => rates[index] ?? 0)) / values.length;
    const index = goal.n + goal.stash - Math.floor(items);
    return at(index) ** (1 - (items % 1)) * at(index - 1) ** (items % 1);
  }

  /** With fewer items than this, some run had died out. */
  get fewestSeenByAll(): number {
    const { goal, values } = this;
    return largest(values.filter(({ died }) => died).map(({ rates }) => goal.n + goal.stash + 1 - rates.length));
  }
}

const DESCENTS: Measure = {
  ...SPLITTING,
  trial: "descent",
  tally: (goal) => new DescentTally(goal),
};

/** The factor by which the upper end of `repeats` fresh repeats may exceed the pilot's rate, nine times in ten. */
function marginFor(rate: number, repeats: number): number {
  const spread = SPREAD_PER_ROOT_BIT * Math.sqrt(-Math.log2(rate));
  const relative = meanHalfWidth(spread, repeats);
  return Math.exp(relative + relative ** 2 + NINE_IN_TEN * spread * Math.sqrt(1 / PILOT_REPEATS + 1 / repeats));
}

/**
 * How many times as often the table fails as one of n slots at the same load, by the formula. It is 1 if that cannot
 * say.
 */
async function sizeFactor(table: LoadedTable, n: number, runner: Runner): Promise<number> {
  if (isGraph(table) || table.n === n) return 1;
  const other = { ...table, n, t: table.t === table.n ? n : table.t, items: (table.items * n) / table.n };
  const factor = (await uncutFormula(table, runner)) / (await uncutFormula(other, runner));
  return factor > 0 && factor < Infinity ? factor : 1;
}

/** The pilot reads large witnesses from its last run at the same load, and calculates them where that run died out. */
function splittingPilot(query: RateQuery, repeats: number): Pilot {
  const small = new SmallWitnesses();
  let last: DescentTally;
  return {
    async run({ items: _, ...table }, runner) {
      const goal = { ...table, kind: "pilot", floor: query.target / PILOT_DEPTH, trials: PILOT_REPEATS };
      [last] = await runner.tallies<DescentTally>([goal], DESCENTS, "repeats to search");
      return undefined;
    },
    needsRun: (table, runs) =>
      runs < MOST_PILOT_RUNS && Math.abs(table.n / last.goal.n - 1) > PILOT_REACH[isGraph(table) ? "graph" : "other"],
    async expectsWithin(table, target, runner) {
      const items = (table.items * last.goal.n) / table.n;
      const read = last.rateWith(items);
      const rate = read > 0 && read < 1 ? Math.min(1, read * (await sizeFactor(table, last.goal.n, runner))) : read;
      const sampled = rate > 0 ? rate * marginFor(rate, repeats) : 0;
      const hasDied = !isGraph(table) && items < last.fewestSeenByAll;
      if (hasDied) await prepareFormulas([table], runner);
      return small.leaveRoom(table, sampled + (hasDied ? CALCULATED_MARGIN * formulaOf(table) : 0), target, runner);
    },
  };
}
