// Which route answers a request, as in the table of docs/method.md, and the checks that each needs.

import { UsageError } from "../../model/errors.js";
import { isGraph } from "../../model/geometry.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { holds } from "../../theory/scope.js";
import { whyNoProof } from "../failure/bounds.js";
import { whyNotCount } from "./counting.js";
import { countedRoute, formulaRoute, graphRoute, provedRoute, type Route } from "./routes.js";
import { type Request, Scale } from "./scale.js";

function mustCount(request: Request, trials: number | undefined, otherFix = ""): Route {
  const refusal = whyNotCount(new Scale(request, MAX_SLOTS), trials);
  if (refusal) throw new UsageError(refusal + otherFix);
  return countedRoute(request, trials);
}

/** `trials` is the user's own number, if there is one. */
export function routeFor(request: Request, isProved: boolean, trials: number | undefined): Route {
  if (isProved) return provedRoute(request);
  if (!holds("estimate", request)) return mustCount(request, trials);
  if (isGraph(request) && whyNoProof(request)) {
    return mustCount(request, trials, ", or use --variant disjoint with --proved");
  }
  if (trials === 1) throw new UsageError("--trials 1 gives no interval; give at least 2, or leave it out");
  if (!isGraph(request)) return formulaRoute(request, trials);
  return whyNotCount(new Scale(request, MAX_SLOTS), trials)
    ? graphRoute(request, trials)
    : countedRoute(request, trials);
}
