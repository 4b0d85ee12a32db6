// A search that tries only the tables of a fixed grid, in a fixed order. It suits a method whose upper end is noisy, but
// whose trials are the same under every limit. A table that passes with some limits then passes with higher ones too, so
// the search for those stops no later. A search that interpolated would try other tables, and meet other noise.

import { highestLoad } from "../../math/theory/limit.js";
import { type LoadedTable, shapeOf } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import { costOf, type Glance, type GlancingMethod, type RateQuery, tallyOf } from "../methods/method.js";
import { type Sized, seedFor } from "./method-search.js";
import type { TableRange } from "./range.js";

/** Neighbouring points of the grid differ by this in the logarithm of their slots, or of their items if those are sought. */
const SPACING = 0.0025;
/** The search strides over this many points at a time, from the fullest table on. It halves a stride that looks good. */
const STRIDE = 64;
/** A table of n slots is found to within this share over √n, since finer steps would be lost in the noise. */
const PRECISION = 0.7;

/** Each answer must be no worse for a higher limit or a larger stash. */
export interface Judge {
  /** The search goes on to lighter tables only if this one is too full. */
  glance(table: LoadedTable): Promise<Exclude<Glance, "unclear">>;
  /** Gives the table's rate if that meets the target. */
  confirm(table: LoadedTable): Promise<Sized | undefined>;
}

/** Returns a function that works out its answer only once for each table of a range. */
function once<Answer>(ask: (table: LoadedTable) => Answer): (table: LoadedTable) => Answer {
  const answers = new Map<string, Answer>();
  return (table) => {
    const key = `${table.n} ${table.items}`;
    if (!answers.has(key)) answers.set(key, ask(table));
    return answers.get(key) as Answer;
  };
}

/** Judges by a glance where that is clear. The confirming trials have another seed, so they owe nothing to its luck. */
export function judgeBy(
  method: GlancingMethod,
  query: RateQuery,
  runner: Runner,
  onSafe: (sized: Sized) => void,
): Judge {
  const { target } = query;
  const confirm = once(async (table) => {
    const { rate } = await tallyOf(method, table, method.trialsFor(table, query), runner, "trials to confirm");
    if (!(rate.high <= target)) return undefined;
    onSafe({ table, rate });
    return { table, rate };
  });
  const glance = once(async (table) => {
    const later = runner.before(costOf(method, table, method.trialsFor(table, query)));
    const seen = await method.glance({ ...table, seed: seedFor("pilot", 0, table.seed) }, target, later);
    return seen !== "unclear" ? seen : (await confirm(table)) ? "safe" : "too full";
  });
  return { glance, confirm };
}

/** Looks for a confirmed table that is fuller than the one at the index `bound`. */
export async function searchGrid(range: TableRange, bound: number, judge: Judge): Promise<Sized | undefined> {
  const { open } = range;
  // The points stand for slots and not for loads, so that calls which differ in their items try the same tables too.
  const loadAtZero = open.items ?? 1 / open.n;
  const loadAt = (point: number): number => loadAtZero * Math.exp(-point * SPACING);
  const indexAt = (point: number): number => range.indexAtLoad(loadAt(point));
  const tableAt = (point: number): LoadedTable => range.at(indexAt(point));
  const limit = highestLoad(shapeOf(open));
  const fullest =
    open.items === undefined ? limit + open.stash / open.n : limit / Math.max(1e-9, 1 - open.stash / open.items);

  /** Searches the points after `start`, up to and with `end`. */
  async function upTo(start: number, end: number): Promise<Sized | undefined> {
    if (indexAt(end) >= bound) return between(start, end);
    const glance = loadAt(end) > fullest ? "too full" : await judge.glance(tableAt(end));
    if (glance === "too full") return undefined;
    if (glance === "too light") bound = indexAt(end);
    return (await between(start, end)) ?? (glance === "safe" ? judge.confirm(tableAt(end)) : undefined);
  }

  async function between(start: number, end: number): Promise<Sized | undefined> {
    const isNarrow = end - start <= Math.max(1, PRECISION / Math.sqrt(tableAt(end).n) / SPACING);
    if (isNarrow || indexAt(start) >= bound) return undefined;
    const middle = (start + end) / 2;
    return (await upTo(start, middle)) ?? between(middle, end);
  }

  let start = STRIDE * Math.floor(Math.log(loadAtZero / fullest) / SPACING / STRIDE);
  for (; indexAt(start) < Math.min(bound, range.last); start += STRIDE) {
    const found = await upTo(start, start + STRIDE);
    if (found) return found;
  }
  return undefined;
}
