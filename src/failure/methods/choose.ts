// Which methods suit a table. `failure --method rare`, `size` and `filter` all ask here.
// docs/appendix/estimators.md has the table.

import { MAX_TRIALS } from "../../model/call-limits.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import { BOUND } from "./bound.js";
import { affordableTrials, allowedFailures, COUNTING, FAILURES } from "./counting.js";
import { FORMULA } from "./formula.js";
import { HAZARD, hazardFor } from "./hazard.js";
import { costOf, type Rate, type RateMethod, type RateQuery, tallyOf } from "./method.js";
import { SPLITTING } from "./splitting.js";
import { countsItself, TAIL } from "./tail.js";

export const METHODS = [COUNTING, SPLITTING, HAZARD, FORMULA, BOUND, TAIL];

/** Past so many slots the formula is as sharp as the splitting, which is then run only if --trials asks for it. */
const LARGEST_WORTH_SPLITTING = 1024;
/** Fewer counted trials say too little to be worth a wait. */
const FEWEST_TRIALS = 20;
/** Where nothing else holds, a search may count for so many times longer than usual: about half an hour on one core. */
const MOST_PATIENCE = 500;
/** A rate whose upper end is within this factor leaves another method little to add. */
const SHARP = 4;

const covers = (method: RateMethod, table: LoadedTable): boolean => method.whyNot(table) === undefined;

/** The methods that reach below a count, the sharpest first. `tail` is the last resort. */
export function estimatorsFor(table: LoadedTable): RateMethod[] {
  const isCalculable = covers(FORMULA, table) || covers(BOUND, table);
  return [SPLITTING, HAZARD, FORMULA, BOUND, ...(isCalculable ? [] : [TAIL])].filter((method) => covers(method, table));
}

/** What is worth running for this query, in that order. None is where only counting holds, and that would take too long. */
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
export function roughMethod(table: LoadedTable, query: RateQuery): RateMethod | undefined {
  if (chooseMethods(table, query).includes(COUNTING)) return undefined;
  return [FORMULA, BOUND, TAIL].find((method) => covers(method, table));
}

/** Of the first method, for the time left. */
export function expectedCost(table: LoadedTable, query: RateQuery): number {
  const [method] = chooseMethods(table, query);
  return method ? costOf(method, table, method.trialsFor(table, query)) : 0;
}

/** The rate with the lowest upper end, of as many methods as it takes to settle the query. Undefined if none suits. */
export async function bestRate(table: LoadedTable, query: RateQuery, runner: Runner): Promise<Rate | undefined> {
  let best: Rate | undefined;
  for (const method of chooseMethods(table, query)) {
    const { rate } = await tallyOf(method, table, method.trialsFor(table, query), runner, "trials to confirm");
    if (!best || rate.high < best.high) best = rate;
    if (rate.high <= Math.max(query.target, SHARP * (rate.value ?? 0))) break;
  }
  return best;
}
