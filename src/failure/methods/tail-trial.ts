// The trials of `tail`. Each fills a table to its first failure, either the table itself or a stand-in.

import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { createFiller, createInserter } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import { countedFor, RAMP_CHURN } from "../tail/counted.js";
import type { RateSeries } from "./method.js";

/** A ramp grows in steps of this share of its items. */
const RAMP_STEP = 1 / 1024;

/** A trial's value is the items that a fill took in before it failed. Under churn it has those of a ramp too. */
export type TailValue = number | [fill: number, ramp: number];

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
