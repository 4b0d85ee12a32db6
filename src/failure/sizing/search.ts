// Finds the fullest table that meets a failure target. Each method that suits the table gets a turn to find a fuller one
// than the methods before it did.

import type { Runner } from "../../simulation/run/runner.js";
import { counted } from "../../support/wording.js";
import { chooseMethods, expectedCost, hazardForMore, isWorthTrying, roughMethod } from "../methods/choose.js";
import { canGlance, type RateMethod, type RateQuery } from "../methods/method.js";
import { searchGrid } from "./grid-search.js";
import { judgeBy } from "./judge.js";
import type { Sized } from "./method-search.js";
import { loadOf, MethodSearch } from "./method-search.js";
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
  method?: RateMethod;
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
  const own = await bestOfMethods(search, runner, onSafe);
  // A size that is safe for more items is safe for these, and the hazard may find a smaller one for them.
  const query = queryOf(search);
  const more = own?.rate.method === "tail" && hazardForMore(own.table, query);
  if (!own || !more) return own;
  const { items, hazard } = more;
  const range = search.range.withItems(items);
  const forMore = await fullerThan(range.indexOf(own.table), hazard, { ...search, range }, runner, () => {});
  if (!forMore) return own;
  const { method, trials, high } = forMore.rate;
  const notes = [`the rate is that of ${counted(items, "item")}, and fewer items fail no more often`];
  return { ...forMore, table: { ...forMore.table, items: own.table.items }, rate: { method, trials, high, notes } };
}

/**
 * Looks for a fuller table than the one at the index `known`. A pilot starts from the fullest that is thought possible,
 * which `hoped` gives.
 */
async function fullerThan(
  known: number,
  method: RateMethod,
  search: Search,
  runner: Runner,
  onSafe: (sized: Sized) => void,
  hoped?: () => Promise<number | undefined>,
): Promise<Sized | undefined> {
  const { range } = search;
  const query = queryOf(search);
  if (canGlance(method)) return searchGrid(range, known, judgeBy(method, query, runner, onSafe));
  const start = (await hoped?.()) ?? known;
  const gain = hoped ? loadOf({ table: range.at(start) }) / loadOf({ table: range.at(known) }) - 1 : Infinity;
  if (!isWorthTrying(method, range.at(start), gain)) return undefined;
  const own = new MethodSearch(method, query, range.at(start), runner, onSafe);
  const fuller = range.upTo(known - 1);
  const chosen = await own.choose(fuller, start);
  return chosen === undefined ? undefined : own.confirm(fuller, chosen, ATTEMPTS_WITH_FALLBACK);
}

async function bestOfMethods(
  search: Search,
  runner: Runner,
  onSafe: (sized: Sized) => void,
): Promise<Sized | undefined> {
  const { range, target } = search;
  if (range.isEmpty) return undefined;
  const query = queryOf(search);
  const guess = range.guess(target);
  const begin = (method: RateMethod, index: number): MethodSearch =>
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
    } else if (best) {
      best = (await fullerThan(range.indexOf(best.table), method, search, runner, onSafe)) ?? best;
    } else if (quick && rough !== undefined && !isFallback) {
      best = await fullerThan(rough, method, search, runner, onSafe, () => quick.optimisticChoice(range, rough));
    } else if (canGlance(method)) {
      best = await fullerThan(range.last + 1, method, search, runner, onSafe);
    } else {
      const own = begin(method, rough ?? guess);
      const chosen = await own.choose(range, rough ?? guess);
      if (chosen !== undefined) best = await own.confirm(range, chosen);
    }
  }
  return best ?? fallback;
}
