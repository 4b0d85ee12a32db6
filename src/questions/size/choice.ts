// Which route answers a request, as in the table of docs/method.md, and the checks that each needs.

import { whyNoHazard } from "../../hazard/scope.js";
import { UsageError } from "../../model/errors.js";
import { isGraph } from "../../model/geometry.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { holds } from "../../theory/scope.js";
import { whyNoProof } from "../failure/bounds.js";
import { quickerCalls } from "./advice.js";
import { countingSeconds, SECONDS, whyNotCount } from "./counting.js";
import { countedRoute, formulaRoute, graphRoute, hazardRoute, provedRoute, type Route } from "./routes.js";
import { type Request, Scale } from "./scale.js";

/** With fewer items, the hazard varies so much from table to table that its upper end is of no use. */
const FEWEST_PROBED = 1000;
/** Below so many items it is far looser than a count, which is then worth a longer wait. */
export const SHARP_FROM = 16_000;

function mustCount(request: Request, trials: number | undefined, otherFix = ""): Route {
  const refusal = whyNotCount(new Scale(request, MAX_SLOTS), trials);
  if (refusal) throw new UsageError(refusal + (otherFix || (trials === undefined ? quickerCalls(request) : "")));
  return countedRoute(request, trials);
}

export function checkRepeats(trials: number | undefined): void {
  if (trials === 1) throw new UsageError("--trials 1 gives no interval; give at least 2, or leave it out");
}

/** A count is taken where it needs no more than `seconds`, or where the user's trials are enough for it. */
export function prefersHazard(request: Request, trials: number | undefined, seconds: number): boolean {
  if (whyNoHazard(request) || (request.items ?? request.n) < FEWEST_PROBED) return false;
  const scale = new Scale(request, MAX_SLOTS);
  if (whyNotCount(scale, trials)) return true;
  return trials === undefined && countingSeconds(scale) > seconds;
}

/** `trials` is the user's own number, if there is one. */
export function routeFor(request: Request, isProved: boolean, trials: number | undefined): Route {
  if (isProved) return provedRoute(request);
  const isIdeal = holds("estimate", request);
  const seconds = (request.items ?? request.n) < SHARP_FROM ? SECONDS.bearable : SECONDS.quick;
  if (!isIdeal && !prefersHazard(request, trials, seconds)) return mustCount(request, trials);
  if (isGraph(request) && whyNoProof(request)) {
    return mustCount(request, trials, ", or use --variant disjoint with --proved");
  }
  checkRepeats(trials);
  if (!isIdeal) return hazardRoute(request, trials);
  if (!isGraph(request)) return formulaRoute(request, trials);
  return whyNotCount(new Scale(request, MAX_SLOTS), trials)
    ? graphRoute(request, trials)
    : countedRoute(request, trials);
}
