// What `size` can do quickly, for when it cannot do what was asked.
import { idealTwin } from "../../hazard/scope.js";
import { isGraph } from "../../model/geometry.js";
import { flagOf, isSet, SETTING_NAMES } from "../../model/settings.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { canGiveUp } from "../../model/strategies.js";
import { commandLine } from "../../request/shell.js";
import { holds } from "../../theory/scope.js";
import { quickTarget, whyNotCount } from "./counting.js";
import { type Request, Scale } from "./scale.js";

function callFor(request: Request): string {
  const { items, n, t, target, isPowerOfTwo } = request;
  const values = { ...request, t: t === n ? "n" : t, n: items === undefined ? n : undefined };
  const settings = SETTING_NAMES.filter((name) => name === "variant" || isSet(name, values[name])).flatMap((name) => [
    flagOf(name),
    `${values[name]}`,
  ]);
  const size = items === undefined ? (settings.includes("--n") ? [] : ["--n", `${n}`]) : ["--items", `${items}`];
  return commandLine([
    "size",
    ...settings,
    ...size,
    "--failure",
    `${target}`,
    ...(isPowerOfTwo ? ["--power-of-two"] : []),
  ]);
}

/** The end of a message, or nothing: the calls with a higher target, and for inserts that never give up. */
export function quickerCalls(request: Request): string {
  const target = quickTarget(new Scale(request, MAX_SLOTS));
  const twin = idealTwin({ ...request, maxProbes: null });
  const hasTwin = canGiveUp(request) && holds(isGraph(twin) ? "proof" : "estimate", twin);
  const calls = [
    target < 1 &&
      target > request.target &&
      !whyNotCount(new Scale({ ...request, target }, MAX_SLOTS), undefined) &&
      `a higher target, with ${callFor({ ...request, target })}`,
    hasTwin && `the size for ideal buckets and inserts that never give up, with ${callFor(twin)}`,
  ].filter(Boolean);
  return calls.length > 0 ? `. In a minute it can give ${calls.join("; or ")}` : "";
}
