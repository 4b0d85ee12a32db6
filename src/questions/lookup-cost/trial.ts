import { itemsAt } from "../../model/geometry.js";
import type { Key } from "../../model/keys.js";
import type { Setup } from "../../model/settings.js";
import { fillsInBulk } from "../../model/strategies.js";
import { fillSlots } from "../../simulation/engine/inserter.js";
import { lookUpAll } from "../../simulation/engine/lookups.js";
import { createInserter } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { Series } from "../../simulation/run/series.js";
import { liveAt } from "../lived.js";
import { bestAfterChurn, bestAtLoads } from "./best-trial.js";
import type { Lookups } from "./lookups.js";
import { NO_LOOKUPS } from "./lookups.js";

export type LookupSeries = Series & { load: number };

/** Items in the stash are not looked up, so `found` says how many were. */
function afterChurn(series: LookupSeries, key: Key): Lookups {
  const { reached, table } = liveAt(series, key);
  if (!table) return { ...reached, ...NO_LOOKUPS };
  const totals = lookUpAll(series, table.instance, table.occupants);
  return { ...totals, ...reached, found: totals.items };
}

/** Without churn, one fill serves all the loads. `targets` are their items, in rising order. */
function atLoads(setup: Setup, key: Key, targets: number[]): Map<number, Lookups> {
  const table = createInserter(setup, key);
  const fill = { stored: 0, stashed: 0 };
  const lookUpAt = (target: number): Lookups => {
    fillSlots(table, fill, target, setup.stash);
    return fill.stored === target
      ? lookUpAll(setup, table.instance, table.occupants)
      : { items: fill.stored, ...NO_LOOKUPS };
  };
  return new Map(targets.map((target) => [target, lookUpAt(target)]));
}

export const trialOf: TrialMaker<LookupSeries> = (all) => {
  const [setup] = all;
  const isBest = fillsInBulk(setup.strategy);
  if (setup.churn) return (key) => all.map((series) => (isBest ? bestAfterChurn : afterChurn)(series, key));
  const targets = all.map(({ load, n }) => itemsAt(load, n));
  const rising = [...new Set(targets)].sort((a, b) => a - b);
  return (key) => {
    const found = (isBest ? bestAtLoads : atLoads)(setup, key, rising);
    return targets.map((target) => found.get(target) as Lookups);
  };
};
