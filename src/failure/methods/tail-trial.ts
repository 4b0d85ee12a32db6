// The trials of `tail`: fills to the first failure, of the table itself or of one that stands in for it.

import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { isWalk, withSingleInserts } from "../../model/strategies.js";
import { Inserter } from "../../simulation/engine/inserter.js";
import { createFiller } from "../../simulation/engine/strategies.js";
import { timedFillWork } from "../../simulation/engine/work.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { standInGeometry } from "../hazard/scope.js";
import type { RateSeries } from "./method.js";

/** A stand-in is the largest power of two of slots, within these bounds, of which a trial takes no more work. */
const STAND_IN = { fewest: 2 ** 12, most: 2 ** 16, work: 12_000 };
/** Without churn, a table of up to so many slots is filled itself, whatever that takes. */
const ALWAYS_OWN = 2 ** 14;
/** A walk that may go on longer fails no more often, and gains under 1% of load. */
const MOST_KICKS = 2000;
/** A ramp replaces so many items for each that it adds, so that its table stays nearly as churn would leave it. */
export const RAMP_CHURN = 7;
/** It grows in steps of this share of its items. */
const RAMP_STEP = 1 / 1024;

/** The items that a fill took in before it failed, and under churn those of a ramp too. */
export type TailValue = number | [fill: number, ramp: number];

/** Of one trial of the table that is counted. */
export function tailWork(counted: Setup): number {
  const fill = { ...counted, churn: 0 };
  // A ramp takes single steps, which no walk is tuned for.
  const stepwise = isWalk(fill.strategy) ? ({ ...fill, strategy: "uniform-walk" } as const) : fill;
  return timedFillWork(fill) + (counted.churn ? (1 + RAMP_CHURN) * timedFillWork(stepwise) : 0);
}

/** The table that is counted in place of this one. Per slot it fails at least as often, since a stash can only help. */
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

/** The live items at the last step that a table came through, as it grew while it churned. */
function ramp(setup: Setup, key: Key): number {
  const table = new Inserter(setup, key);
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
