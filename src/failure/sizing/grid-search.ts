// A search that tries only the tables of a fixed grid, in a fixed order. It suits a method whose upper end is noisy, but
// whose trials are the same under every limit. A table that passes with some limits then passes with higher ones too, so
// the search for those stops no later. A search that interpolated would try other tables, and meet other noise.

import { highestLoad } from "../../math/theory/limit.js";
import { type LoadedTable, shapeOf } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import { costOf, type RateMethod, type RateQuery, tallyOf } from "../methods/method.js";
import { type Sized, seedFor } from "./method-search.js";
import type { TableRange } from "./range.js";

/** Neighbouring points of the grid differ by this in the logarithm of their slots, or of their items if those are sought. */
const SPACING = 0.0025;
/** The search strides over this many points at a time, from the fullest table on. It halves a stride that looks good. */
const STRIDE = 64;
/** A table of n slots is found to within this share over √n, since finer steps would be lost in the noise. */
const PRECISION = 0.7;
/** The search gives up at this share of the limit, where hardly a walk is long enough to be seen. */
const LIGHTEST = 1 / 16;

/** Each answer must be no worse for a higher limit or a larger stash. */
export interface Judge {
  /** Whether the table seems to meet the target. The search looks at fuller ones only if it does. */
  isPromising(table: LoadedTable): Promise<boolean>;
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
export function judgeBy(method: RateMethod, query: RateQuery, runner: Runner, onSafe: (sized: Sized) => void): Judge {
  const { target } = query;
  const confirm = once(async (table) => {
    const { rate } = await tallyOf(method, table, method.trialsFor(table, query), runner, "trials to confirm");
    if (!(rate.high <= target)) return undefined;
    onSafe({ table, rate });
    return { table, rate };
  });
  const isPromising = once(async (table) => {
    const later = runner.before(costOf(method, table, method.trialsFor(table, query)));
    const glance = await method.glance?.({ ...table, seed: seedFor("pilot", 0, table.seed) }, target, later);
    return glance === "safe" || (glance === "unclear" && (await confirm(table)) !== undefined);
  });
  return { isPromising, confirm };
}

/** Looks for a confirmed table that is fuller than the one at the index `known`. */
export async function searchGrid(range: TableRange, known: number, judge: Judge): Promise<Sized | undefined> {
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
    if (indexAt(end) >= known) return between(start, end);
    if (loadAt(end) > fullest || !(await judge.isPromising(tableAt(end)))) return undefined;
    return (await between(start, end)) ?? judge.confirm(tableAt(end));
  }

  async function between(start: number, end: number): Promise<Sized | undefined> {
    const isNarrow = end - start <= Math.max(1, PRECISION / Math.sqrt(tableAt(end).n) / SPACING);
    if (isNarrow || indexAt(start) >= known) return undefined;
    const middle = (start + end) / 2;
    return (await upTo(start, middle)) ?? between(middle, end);
  }

  let start = STRIDE * Math.floor(Math.log(loadAtZero / fullest) / SPACING / STRIDE);
  for (; loadAt(start) > LIGHTEST * limit && indexAt(start) < known; start += STRIDE) {
    const found = await upTo(start, start + STRIDE);
    if (found) return found;
  }
  return undefined;
}
