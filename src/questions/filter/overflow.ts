// How a filter's chance of overflow is found. It is what `size` and `failure` do, with less patience for counting.
import { fillingWork, SECONDS_PER_WORK } from "../../engine/work.js";
import { whyNoHazard } from "../../hazard/scope.js";
import { UsageError } from "../../model/errors.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { roundedUp } from "../../table/cells.js";
import type { Loaded } from "../failure/bounds.js";
import type { Kind } from "../failure/methods.js";
import { FEWEST_PROBED } from "../size/choice.js";
import { countingSeconds, quickTarget, SECONDS, whyNotCount } from "../size/counting.js";
import { REPEATS } from "../size/estimating.js";
import { countedRoute, hazardRoute, type Route } from "../size/routes.js";
import { type Request, Scale } from "../size/scale.js";

/** Of one core, at the fixed price of work: the most that is spent on counting where there is another way, or no need. */
const COUNTING_SECONDS = { design: SECONDS.quick, description: 10 };
/** A count is as good as an estimate if it would see so many failures at the target. */
const ENOUGH_FAILURES = 30;
/** Fewer trials say too little to be worth a wait. */
const FEWEST_TRIALS = 20;

function checkRepeats(trials: number | undefined): void {
  if (trials === 1) throw new UsageError("--trials 1 gives no interval; give at least 2, or leave it out");
}

/** `trials` is the user's own number, if there is one. */
export function overflowRoute(request: Request, trials: number | undefined): Route {
  const scale = new Scale(request, MAX_SLOTS);
  const [noCount, noHazard] = [whyNotCount(scale, trials), whyNoHazard(request)];
  const isSlow = trials === undefined && countingSeconds(scale) > COUNTING_SECONDS.design;
  if (!noHazard && (request.items ?? request.n) >= FEWEST_PROBED && (noCount || isSlow)) {
    checkRepeats(trials);
    return hazardRoute(request, trials);
  }
  if (!noCount) return countedRoute(request, trials);
  const target = quickTarget(scale);
  const quicker = trials === undefined && target < 1 ? ` (to ${target} for a minute's work)` : "";
  const isTooSlow = noCount.endsWith("raise --failure");
  throw new UsageError(`${noCount}${isTooSlow ? quicker : ""}, or describe one filter with --items and --n`);
}

export interface Sampling {
  kind: Kind;
  trials: number;
}

/** For a filter that is described. Undefined if its chance of overflow cannot be had quickly. */
export function samplingFor(table: Loaded, target: number, asked: number | undefined): Sampling | undefined {
  const seconds = fillingWork(table, table.items) * SECONDS_PER_WORK;
  const affordable = table.n > MAX_SLOTS ? 0 : (asked ?? Math.floor(COUNTING_SECONDS.description / seconds));
  if (!whyNoHazard(table) && affordable < ENOUGH_FAILURES / target) {
    checkRepeats(asked);
    return { kind: "hazard", trials: asked ?? REPEATS.confirming };
  }
  if (affordable < (asked ?? FEWEST_TRIALS)) return undefined;
  return {
    kind: "failure",
    trials: asked ?? -roundedUp(-Math.min(affordable, Math.ceil((10 * ENOUGH_FAILURES) / target)), 2),
  };
}
