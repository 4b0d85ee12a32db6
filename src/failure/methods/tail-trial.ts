// The trials of `tail`. Each fills a table to its first failure, either the table itself or a stand-in.

import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { isWalk, withSingleInserts } from "../../model/strategies.js";
import { createFiller, createInserter } from "../../simulation/engine/strategies.js";
import { timedFillWork } from "../../simulation/engine/work.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { standInGeometry } from "../hazard/scope.js";
import type { RateSeries } from "./method.js";

/** A stand-in has the largest power of two of slots, from `fewest` to `most`, for which a trial stays within `work`. */
const STAND_IN = { fewest: 2 ** 12, most: 2 ** 16, work: 12_000 };
/** Without churn, a table of up to this many slots is filled itself, however long that takes. */
const ALWAYS_OWN = 2 ** 14;
/** A walk is counted with at most this many kicks. More could only fail less, and would gain under 1% of load. */
const MOST_KICKS = 2000;
/**
 * A ramp is a table that grows slowly under churn. It replaces this many items for each that it adds, so that it stays
 * nearly as churn would leave it.
 */
export const RAMP_CHURN = 7;
/** A ramp grows in steps of this share of its items. */
const RAMP_STEP = 1 / 1024;

/** A trial's value is the items that a fill took in before it failed. Under churn it has those of a ramp too. */
export type TailValue = number | [fill: number, ramp: number];

/** The work of one trial of the table that is counted. */
export function tailWork(counted: Setup): number {
  const fill = { ...counted, churn: 0 };
  // A ramp inserts one item at a time, so it is as slow as a walk that has no tuned loop.
  const stepwise = isWalk(fill.strategy) ? ({ ...fill, strategy: "uniform-walk" } as const) : fill;
  return timedFillWork(fill) + (counted.churn ? (1 + RAMP_CHURN) * timedFillWork(stepwise) : 0);
}

/** The table that is counted in place of this one. It fails at least as often per slot, since a stash can only help. */
export function countedFor(table: Setup): Setup {
  const { strategy, maxKicks, churn } = table;
  const limited: Setup = {
    ...table,
    ...(isWalk(strategy) && { maxKicks: Math.min(Number(maxKicks), MOST_KICKS) }),
    // With no stash, `bfs` fails just when `exact` does, and it takes single items.
    ...(churn && { stash: 0, strategy: withSingleInserts(strategy) }),
  };
  let slots = STAND_IN.most;
  while (slots > STAND_IN.fewest && tailWork({ ...limited, n: slots }) > STAND_IN.work) slots /= 2;
  return table.n <= Math.max(slots, churn ? 0 : ALWAYS_OWN)
    ? limited
    : { ...standInGeometry(limited, slots), stash: 0 };
}

/** Grows a table under churn until it fails, and returns the live items of the last step that it survived. */
function ramp(setup: Setup, key: Key): number {
  const table = createInserter(setup, key);
  for (let [live, inserted] = [0, 0]; ; ) {
    const added = Math.ceil((live + 1) * RAMP_STEP);
    const [grown, end] = [inserted + added, inserted + added * (1 + RAMP_CHURN)];
    if (table.insertUntilFailure(inserted, grown) < grown || table.churn(grown, end, live + added, 0, 0) > 0)
      return live;
    [live, inserted] = [live + added, end];
  }
}

/** The value does not depend on the items, so one trial serves every row of its table. */
export const trialOf: TrialMaker<RateSeries> = (all) => {
  const counted = countedFor(all[0]);
  const [{ n, stash, churn }, fill] = [counted, createFiller(counted)];
  return (key) => {
    const stop = fill(key, n + stash + 1, stash + 1)[stash];
    return new Array<TailValue>(all.length).fill(churn ? [stop, ramp(counted, key)] : stop);
  };
};
