// Tells the search on a grid whether a table meets the target.

import type { LoadedTable } from "../../model/geometry.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { HowToRead } from "../hazard/scope.js";
import { costOf, type GlancingMethod, type LoadVerdict, type RateQuery, tallyOf } from "../methods/method.js";
import { type Sized, seedFor } from "./method-search.js";

/** A table, and the stand-in by which it is to be judged. */
export interface JudgedTable {
  table: LoadedTable;
  reading: HowToRead;
}

/** No answer may be worse for a higher limit, a larger stash or fewer items. */
export interface Judge {
  /** A table must meet this whatever its stand-in says. If one does, so does any lighter one. */
  allows(table: LoadedTable): Promise<boolean>;
  verdict(question: JudgedTable): Promise<LoadVerdict>;
  /** Gives the table's rate if that meets the target. */
  confirm(question: JudgedTable): Promise<Sized | undefined>;
}

/** Returns a function that works out its answer only once for each question of a search. */
function once<Answer>(ask: (question: JudgedTable) => Answer): (question: JudgedTable) => Answer {
  const answers = new Map<string, Answer>();
  return (question) => {
    const key = JSON.stringify(question);
    if (!answers.has(key)) answers.set(key, ask(question));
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
  const confirm = once(async ({ table, reading }) => {
    const read = { ...table, ...reading };
    const { rate } = await tallyOf(method, read, method.trialsFor(read, query), runner, "trials to confirm");
    if (!(rate.high <= target)) return undefined;
    onSafe({ table, rate });
    return { table, rate };
  });
  const verdict = once(async (question) => {
    const read = { ...question.table, ...question.reading };
    const repeats = method.trialsFor(read, query);
    const later = runner.before(costOf(method, read, repeats));
    const glance = await method.glance({ ...read, seed: seedFor("pilot", 0, read.seed) }, target, repeats, later);
    return glance.isWorthConfirming && (await confirm(question)) ? "safe" : glance.verdict;
  });
  return { allows: (table) => method.allows(table, target, runner), verdict, confirm };
}
