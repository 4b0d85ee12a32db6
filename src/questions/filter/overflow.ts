// How a filter's chance of overflow is found. It is what `size` and `failure` do, with less patience for counting.
import { fillingWork, SECONDS_PER_WORK } from "../../engine/work.js";
import { whyNoHazard } from "../../hazard/scope.js";
import { UsageError } from "../../model/errors.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { grouped } from "../../model/wording.js";
import { whyTooLong } from "../../request/churn.js";
import { roundedUp } from "../../table/cells.js";
import type { Loaded } from "../failure/bounds.js";
import type { Kind } from "../failure/methods.js";
import { checkRepeats, prefersHazard } from "../size/choice.js";
import { FAILURES, quickTarget, SECONDS, whyNotCount, whyUncountable } from "../size/counting.js";
import { REPEATS } from "../size/estimating.js";
import { countedRoute, hazardRoute, type Route } from "../size/routes.js";
import { type Request, Scale } from "../size/scale.js";

/** Of one core, at the fixed price of work: the most that is spent on counting the overflow of a described filter. */
const COUNTING_SECONDS = 10;
/** Fewer trials say too little to be worth a wait. */
const FEWEST_TRIALS = 20;

/** `trials` is the user's own number, if there is one. */
export function overflowRoute(request: Request, trials: number | undefined): Route {
  if (prefersHazard(request, trials, SECONDS.quick)) {
    checkRepeats(trials);
    return hazardRoute(request, trials);
  }
  const scale = new Scale(request, MAX_SLOTS);
  const refusal = whyNotCount(scale, trials);
  if (!refusal) return countedRoute(request, trials);
  const target = quickTarget(scale);
  const isOnlySlow = trials === undefined && !whyUncountable(scale);
  const quicker = isOnlySlow && target < 1 ? ` (to ${target} for a minute's work)` : "";
  throw new UsageError(`${refusal}${quicker}, or describe one filter with --items and --n`);
}

/** What keeps even one trial of a described filter from being counted. */
export function whyNoTrial(table: Loaded): string | undefined {
  if (table.n > MAX_SLOTS)
    return `${grouped(table.n)} slots are past the limit of ${grouped(MAX_SLOTS)} in a counted trial`;
  return whyTooLong(table);
}

export interface Sampling {
  kind: Kind;
  trials: number;
}

/** For a filter that is described. Undefined if its chance of overflow cannot be had quickly. */
export function samplingFor(table: Loaded, target: number, asked: number | undefined): Sampling | undefined {
  const seconds = fillingWork(table, table.items) * SECONDS_PER_WORK;
  const affordable = whyNoTrial(table) ? 0 : (asked ?? Math.floor(COUNTING_SECONDS / seconds));
  if (!whyNoHazard(table) && affordable < FAILURES.least / target) {
    checkRepeats(asked);
    return { kind: "hazard", trials: asked ?? REPEATS.confirming };
  }
  if (affordable < (asked ?? FEWEST_TRIALS)) return undefined;
  return {
    kind: "failure",
    trials: asked ?? -roundedUp(-Math.min(affordable, Math.ceil((10 * FAILURES.least) / target)), 2),
  };
}
