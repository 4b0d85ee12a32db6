// What a rate rests on, where that is more than its method says, and why a cell is empty.
import { describeShape, isGraph } from "../../model/geometry.js";
import { FLOOR } from "../../rare/range.js";
import type { Tally } from "../../run/tally.js";
import type { Row } from "../../table/table.js";
import { whyNoProof } from "./bounds.js";
import { EstimateTally, isOutdated } from "./estimates.js";
import { HazardTally } from "./giving-up.js";
import type { FailureGoal } from "./trial.js";

const ONLY_UPPER_END =
  "the rate rests on untypical tables or on what no repeat saw, so only an upper end is known; --method trials counts it";

const NO_LOWER_END = "part of the rate is calculated, and errs high, so it has no lower end";

function whatItRestsOn(tally: EstimateTally): string | undefined {
  const { goal } = tally;
  if (isOutdated(goal)) return "an earlier release made this estimate, and it can be too low; run the call again";
  if (goal.kind === "formula" && tally.rate.rate === undefined)
    return "under churn the formula gives only an upper end for large witnesses; --method trials counts them";
  if (goal.kind === "formula") return "large witnesses are calculated, not proved, and the rate has no lower end";
  if (!tally.hasUnsampled) return undefined;
  return isGraph(goal)
    ? "the splitting died out, so large witnesses have only an upper end"
    : "the splitting died out, so large witnesses are calculated, and can be some bits too high";
}

/** `cells` are those that the tally gave. */
export function rateNotes(tally: Tally<FailureGoal>, cells: Row): string[] {
  if (tally instanceof HazardTally && cells.failure_rate === null) return [ONLY_UPPER_END];
  if (!(tally instanceof EstimateTally || tally instanceof HazardTally)) return [];
  return [
    tally instanceof EstimateTally ? whatItRestsOn(tally) : cells.failure_ci_low === null && NO_LOWER_END,
    cells.failure_rate === undefined && `a rate below 2^${Math.log2(FLOOR)} is given only by its upper end`,
    cells.failure_ci_high === null && "one repeat gives no interval",
  ].filter((note) => typeof note === "string");
}

/** With `namesTable`, for where the note stands apart from its row. */
export function boundNotes(goal: FailureGoal, namesTable = false): string[] {
  const why = goal.kind === "failure" ? undefined : whyNoProof(goal);
  return why ? [`${namesTable ? `${describeShape(goal)}: ` : ""}failure_bound is empty, since ${why}`] : [];
}
