// Finds the fullest table that meets a failure target. Each method that suits the table gets a turn to find a fuller one
// than the methods before it did.

import type { Runner } from "../../simulation/run/runner.js";
import { chooseMethods, expectedCost, roughMethod } from "../methods/choose.js";
import { canGlance, type PilotedMethod, type RateQuery } from "../methods/method.js";
import { searchGrid } from "./grid-search.js";
import { judgeBy } from "./judge.js";
import { MethodSearch, type Sized } from "./method-search.js";
import type { TableRange } from "./range.js";

/** A method gives up after this many attempts if another method has a table to fall back on. */
const ATTEMPTS_WITH_FALLBACK = 4;
/** These repeats confirm the fallback size, which is returned only if no other method finds one. */
const FALLBACK_REPEATS = 3;
/** A target may be no lower than 2 to the minus this. */
export const TARGET_FLOOR_BITS = { estimated: 60, proved: 256 };

export interface Search {
  range: TableRange;
  target: number;
  /** The value of --trials, if it was given. */
  trials?: number;
  /** If this is set, it is used in place of the methods that suit the table. */
  method?: PilotedMethod;
}

export function queryOf({ range, target, trials }: Search): RateQuery {
  return { target, trials, seeks: range.seeks };
}

/** The rough work of a search, for the forecast of the time left. Pilots take about as long as the confirming trials. */
export function searchCost(search: Search): number {
  const { range, target, method } = search;
  return method || range.isEmpty ? 1 : 1 + 2 * expectedCost(range.at(range.guess(target)), queryOf(search));
}

/** The fullest table of the range that is shown to meet the target, or undefined if none is. */
export async function smallestSafe(
  search: Search,
  runner: Runner,
  onSafe: (sized: Sized) => void,
): Promise<Sized | undefined> {
  const { range, target } = search;
  if (range.isEmpty) return undefined;
  const query = queryOf(search);
  const guess = range.guess(target);
  const begin = (method: PilotedMethod, index: number): MethodSearch =>
    new MethodSearch(method, query, range.at(index), runner, onSafe);

  // A quick method tells roughly how large the table is, and so which methods suit it.
  const quickMethod = search.method ?? roughMethod(range.at(guess), query);
  const quick = quickMethod && begin(quickMethod, guess);
  const rough = await quick?.choose(range, guess);
  const methods = search.method ? [search.method] : chooseMethods(range.at(rough ?? guess), query);
  const isFallback = quick && rough !== undefined && !methods.includes(quick.method);
  const fallback = isFallback ? await quick.confirm(range, rough, 1, FALLBACK_REPEATS) : undefined;

  let best: Sized | undefined;
  for (const method of methods) {
    if (method === quickMethod) {
      if (rough !== undefined) best ??= await quick?.confirm(range, rough);
      continue;
    }
    // A later method has only to beat the best table so far, or the one that the quick method is about to confirm.
    const known = best ? range.indexOf(best.table) : isFallback ? undefined : rough;
    if (canGlance(method)) {
      best = (await searchGrid(range, known ?? range.last + 1, judgeBy(method, query, runner, onSafe))) ?? best;
      continue;
    }
    const [fuller, attempts] =
      known === undefined ? [range, Infinity] : [range.upTo(known - 1), ATTEMPTS_WITH_FALLBACK];
    const start = known ?? rough ?? guess;
    const own = begin(method, start);
    const chosen = await own.choose(fuller, start);
    if (chosen !== undefined) best = (await own.confirm(fuller, chosen, attempts)) ?? best;
  }
  return best ?? fallback;
}
