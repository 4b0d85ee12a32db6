// Tells the user when a size rests on an upper end alone, and so may be larger than it needs to be.

import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { highestLoad } from "../../math/theory/limit.js";
import { MAX_TRIALS } from "../../model/call-limits.js";
import type { LoadedTable } from "../../model/geometry.js";
import { shapeOf } from "../../model/geometry.js";
import { canGiveUp } from "../../model/strategies.js";
import { roundedUp } from "../../results/rows/cells.js";
import { secondsOf, timedFillWork } from "../../simulation/engine/work.js";
import type { Runner } from "../../simulation/run/runner.js";
import { counted, duration } from "../../support/wording.js";
import { idealTwin } from "../hazard/scope.js";
import { BOUND } from "../methods/bound.js";
import { COUNTING, FAILURES } from "../methods/counting.js";
import { FORMULA } from "../methods/formula.js";
import type { Sized } from "./method-search.js";
import { loadOf, MethodSearch } from "./method-search.js";
import type { Search } from "./search.js";
import { queryOf } from "./search.js";

/** The margin is worth a note if inserts that never give up could have this many times the load. */
const WIDE = 1.05;
/** A count is offered if its search takes no longer than this, on one core. A search makes about `runs` runs. */
const LONGEST_COUNT = { seconds: 3600, runs: 4 };
/** Otherwise the note offers this many times the trials. */
const MORE_TRIALS = 10;

/** The fullest table that a calculation allows for inserts that never give up, which is the best that any strategy does. */
async function idealTable(search: Search, runner: Runner): Promise<LoadedTable | undefined> {
  const { range: own, target } = search;
  const { fingerprint } = own.open;
  const [range, start] = [own.withTable(idealTwin(own.open)), own.guess(target)];
  const method = [FORMULA, BOUND].find((each) => each.whyNot(range.at(start)) === undefined);
  if (!method) return undefined;
  const chosen = await new MethodSearch(method, queryOf(search), range.at(start), runner, () => {}).choose(
    range,
    start,
  );
  if (chosen === undefined) return undefined;
  const hasFewWitnesses = (table: LoadedTable): boolean => fingerprintWitnesses({ ...table, fingerprint }) <= target;
  const index = await range.from(chosen).firstThat(hasFewWitnesses, chosen);
  return index === undefined ? undefined : range.at(index);
}

function howToNarrow({ target }: Search, { table, rate }: Sized): string {
  const trials = roundedUp(FAILURES.least / target, 1);
  const seconds = LONGEST_COUNT.runs * secondsOf(trials * timedFillWork(table, table.items));
  if (!COUNTING.whyNot(table) && trials <= MAX_TRIALS && seconds <= LONGEST_COUNT.seconds)
    return `--trials ${trials} counts the rate instead, in about ${duration(roundedUp(seconds, 1))} of one core`;
  return `--trials ${MORE_TRIALS * Number(rate.trials)} narrows it, and takes about ${MORE_TRIALS} times as long`;
}

export async function marginNote(search: Search, sized: Sized, runner: Runner): Promise<string | undefined> {
  const { table, rate } = sized;
  if (rate.value !== undefined || !canGiveUp(table) || WIDE * loadOf(sized) > highestLoad(shapeOf(table)))
    return undefined;
  const ideal = await idealTable(search, runner);
  if (!ideal || loadOf({ table: ideal }) < WIDE * loadOf(sized)) return undefined;
  const theirs =
    search.range.seeks === "slots"
      ? `need about ${counted(ideal.n, "slot")}`
      : `allow about ${counted(ideal.items, "item")}`;
  return `this answer is safe, but its margin may be wide; inserts that never give up would ${theirs}; ${howToNarrow(search, sized)}`;
}
