// Chooses the method for a failure rate. `failure`, `size` and `filter` all ask here, and docs/appendix/estimators.md
// has the rules as a table.

import { MAX_TRIALS } from "../../model/call-limits.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { checkCountable } from "../../request/churn.js";
import { checkSimulable } from "../../request/grid.js";
import { parseTrials } from "../../request/setups.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { Notify } from "../../support/errors.js";
import { UsageError } from "../../support/errors.js";
import { countedFor } from "../tail/counted.js";
import { extendsInKicks } from "../tail/long-walks.js";
import { FLOOR } from "../witnesses/range.js";
import { BOUND } from "./bound.js";
import { affordableTrials, allowedFailures, COUNTING, countedRate, FAILURES } from "./counting.js";
import { FORMULA } from "./formula.js";
import { HAZARD, hazardFor } from "./hazard.js";
import {
  canGlance,
  costOf,
  type PilotedMethod,
  type Rate,
  type RateMethod,
  type RateQuery,
  type RateTally,
  tallyOf,
} from "./method.js";
import type { MethodName } from "./names.js";
import { USUAL_REPEATS } from "./parts.js";
import { SPLITTING } from "./splitting.js";
import { countsItself, fillsForRepeats, TAIL, tailRates, usualFills } from "./tail.js";

export const METHODS = [COUNTING, SPLITTING, HAZARD, FORMULA, BOUND, TAIL];

/** Past this many slots the formula is as sharp as the splitting, which is then run only if --trials asks for it. */
const LARGEST_WORTH_SPLITTING = 1024;
/** A count of fewer trials than this says too little to be worth waiting for. */
const FEWEST_TRIALS = 20;
/** After an estimate that says next to nothing, even this many trials are worth running. */
const FEWEST_TO_SHARPEN = 8;
/** If no estimate covers a table, a search may count this many times longer than usual: half an hour on one core. */
const MOST_PATIENCE = 500;
/** If a rate's upper end is within this factor of its value, another method has little to add. */
const SHARP = 4;

const covers = (method: RateMethod, table: LoadedTable): boolean => method.whyNot(table) === undefined;

/** The methods that cover the table and reach rates too low to count, with the sharpest first. */
export function estimatorsFor(table: LoadedTable): RateMethod[] {
  const isCalculable = covers(FORMULA, table) || covers(BOUND, table);
  return [SPLITTING, HAZARD, FORMULA, BOUND, ...(isCalculable ? [] : [TAIL])].filter((method) => covers(method, table));
}

/**
 * The methods worth running for a query, in order. There are none if only a count would do, and it would take too long.
 */
export function chooseMethods(table: LoadedTable, query: RateQuery): RateMethod[] {
  const { target, trials, seeks } = query;
  const estimators = estimatorsFor(table);
  if (estimators.includes(FORMULA)) {
    const splits = estimators.includes(SPLITTING) && (trials !== undefined || table.n <= LARGEST_WORTH_SPLITTING);
    return estimators.filter((method) => method !== (splits ? FORMULA : SPLITTING));
  }
  // A search for the most items may try as many as the slots and the stash hold.
  const canCount = covers(COUNTING, seeks === "items" ? { ...table, items: table.n + table.stash } : table);
  const affordable = canCount ? affordableTrials(table, query) : 0;
  const patience = estimators.length === 0 && seeks ? MOST_PATIENCE : 1;
  const showsTarget =
    trials === undefined
      ? Math.min(MAX_TRIALS, patience * affordable) >= FAILURES.least / target
      : canCount && allowedFailures(target, trials) >= 0;
  if (showsTarget) return [COUNTING];
  const hazard = hazardFor(table, query);
  const worthwhile = [hazard ?? [], estimators.filter((method) => method !== HAZARD)].flat();
  // A count that cannot show the target can still show a high rate, of which a stand-in gives only an upper end.
  const isCountFirst = !seeks && !hazard && !(worthwhile.includes(TAIL) && countsItself(table));
  return isCountFirst && canCount && affordable >= Math.min(FEWEST_TRIALS, trials ?? Infinity)
    ? [COUNTING, ...worthwhile]
    : worthwhile;
}

/** The quickest method that tells about how large a table must be, from which a search can start. */
export function roughMethod(table: LoadedTable, query: RateQuery): PilotedMethod | undefined {
  if (chooseMethods(table, query).includes(COUNTING)) return undefined;
  return [FORMULA, BOUND, TAIL].find((method) => covers(method, table));
}

/** The method that a value of --method stands for. `rare` is the sharpest estimate that covers the table. */
export function methodNamed(name: MethodName, table: LoadedTable, notify: Notify): RateMethod {
  const estimators = estimatorsFor(table);
  if (name === "bound") return BOUND;
  if (name === "trials") {
    const instead = (other: string): string => (estimators.length > 0 ? `use --method ${other}, or ` : "");
    checkSimulable(table, `${instead(covers(FORMULA, table) ? "formula" : "rare")}lower --n`);
    checkCountable(table, `${instead("rare")}lower --churn`);
    return COUNTING;
  }
  const method = { rare: estimators[0] ?? TAIL, formula: FORMULA, tail: TAIL }[name];
  const gap = method.whyNot(table);
  if (method === BOUND || (gap && name === "formula" && estimators.includes(BOUND))) {
    notify(`--method ${name} does not cover this table of d=2 with k=1, so it gets the bound alone`);
    return BOUND;
  }
  if (!gap) return method;
  throw new UsageError(
    `--method ${name} does not cover ${gap}; use --method ${estimators.length > 0 ? "rare" : "trials"}`,
  );
}

/** The trials that --trials stands for, if `method` was chosen for the --method `name`. */
export function trialsAsked(method: RateMethod, name: MethodName, table: Setup, given: string | undefined): number {
  if (method === BOUND) return 0;
  if (method !== TAIL) return parseTrials(given);
  if (given === undefined) return usualFills(table);
  return name === "tail" ? parseTrials(given) : fillsForRepeats(table, parseTrials(given));
}

/**
 * Runs the tail's counts for the rows that they may sharpen: a hazard that gave only an upper end, and a tail that could
 * be extended in kicks, or that did not use its stash.
 */
export async function runFallbacks(tallies: RateTally[], runner: Runner): Promise<void> {
  const tailRate = tailRates();
  for (const tally of tallies.filter(({ complete }) => complete)) {
    const { kind, trials, shown: _, ...table } = tally.goal;
    const isHazard = kind === HAZARD.kind;
    const mayGain =
      isHazard || (kind === TAIL.kind && (extendsInKicks(table) || countedFor(table).stash < table.stash));
    if (!mayGain || tally.rate.value !== undefined || tally.rate.high <= FLOOR) continue;
    // Fewer repeats than usual ask for less work.
    const share = Math.min(1, trials / (isHazard ? USUAL_REPEATS : usualFills(table)));
    tally.fallback = await tailRate(table, share, runner);
  }
}

/** The work of the first method that a query would run, for the forecast of the time left. */
export function expectedCost(table: LoadedTable, query: RateQuery): number {
  const [method] = chooseMethods(table, query);
  return method ? costOf(method, table, method.trialsFor(table, query)) : 0;
}

/** Runs methods until one settles the query, and returns the rate with the lowest upper end, if any method suits. */
export async function bestRate(table: LoadedTable, query: RateQuery, runner: Runner): Promise<Rate | undefined> {
  let best: Rate | undefined;
  for (const method of chooseMethods(table, query)) {
    const planned = method.trialsFor(table, query);
    const own = canGlance(method) ? undefined : await method.pilot(query, planned, table).rateOf?.(table, runner);
    const trials = method.trialsToConfirm?.(table, query, planned) ?? planned;
    const rate = own ?? (await tallyOf(method, table, trials, runner, "trials to confirm")).rate;
    if (!best || rate.high < best.high) best = rate;
    if (rate.high <= Math.max(query.target, SHARP * (rate.value ?? 0))) break;
  }
  if (!best || best.high <= query.target || best.value !== undefined || !covers(COUNTING, table)) return best;
  // All that is known is a loose upper end, so a count is run if seeing no failure would lower that.
  const trials = Math.min(MAX_TRIALS, affordableTrials(table, query));
  if (trials < FEWEST_TO_SHARPEN || countedRate(0, trials).high >= best.high) return best;
  const { rate } = await tallyOf(COUNTING, table, trials, runner, "tables");
  return rate.high < best.high ? rate : best;
}
