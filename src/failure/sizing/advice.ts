// Advice for a row that has no answer.

import { canGiveUp } from "../../model/strategies.js";
import { asPowerOfTwo, grouped } from "../../support/wording.js";
import { idealTwin } from "../hazard/scope.js";
import { BOUND } from "../methods/bound.js";
import { chooseMethods, estimatorsFor } from "../methods/choose.js";
import { COUNTING } from "../methods/counting.js";
import type { RateMethod } from "../methods/method.js";
import { TAIL } from "../methods/tail.js";
import type { OpenTable } from "./range.js";
import { queryOf, type Search } from "./search.js";

function remedies({ stash, hashing, fingerprint }: OpenTable): string {
  const own =
    fingerprint === undefined
      ? [...(hashing ? [] : ["--hashing distinct"]), "a larger --d"]
      : ["a longer --fingerprint"];
  return `${[stash === 0 ? "a --stash" : "a larger --stash", ...own].join(", ")} or a larger --k`;
}

/** The method that a search with no answer rests on, and a short note with the most useful next step. */
export function whyUnmet(search: Search, spelledTarget: string): { method: RateMethod; note: string } {
  const { range, target } = search;
  const table = range.at(range.isEmpty ? range.first : range.guess(target));
  const method =
    search.method ??
    chooseMethods(table, queryOf(search)).findLast((each) => each !== BOUND) ??
    estimatorsFor(table)[0];
  if (!method) {
    const why =
      COUNTING.whyNot(table) ??
      `counting down to ${spelledTarget} would take too long; raise --failure, or insist with --trials`;
    return { method: COUNTING, note: `no estimate covers ${TAIL.whyNot(table)}, and ${why}` };
  }
  const noProof = method === BOUND && BOUND.whyNot(table);
  if (noProof) return { method, note: `there is no bound, since ${noProof}` };
  const most = Math.min(method.mostSlots, 2 ** Math.ceil(Math.log2(range.at(range.last).n)));
  const none =
    range.seeks === "slots" ? `no table of up to ${asPowerOfTwo(most) ?? grouped(most)} slots` : "no number of items";
  const ideal = `--strategy exact${BOUND.whyNot(idealTwin(table)) ? "" : " --proved"}`;
  const instead =
    canGiveUp(table) && table.fingerprint === undefined ? `; ${ideal} sizes it for inserts that never give up` : "";
  const shown = method === BOUND ? "is proved" : "could be shown";
  return { method, note: `${none} ${shown} to meet ${spelledTarget}; try ${remedies(table)}${instead}` };
}
