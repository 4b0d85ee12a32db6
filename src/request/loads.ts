// The loads at which costs are measured.

import { hasLimit, highestLoad } from "../math/theory/limit.js";
import { MAX_COVERAGE } from "../model/call-limits.js";
import { itemsAt, shapeOf } from "../model/geometry.js";
import type { Setup } from "../model/settings.js";
import { largest, sum } from "../support/collections.js";
import { UsageError } from "../support/errors.js";
import { checkCountable } from "./churn.js";
import { parseFractions } from "./lists.js";

/** These are the default loads of a variant whose threshold is not known before its tables are filled. */
const LOADS_WITH_NO_LIMIT = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9];

/** The default loads go up in tenths, and then in hundredths, to the highest that nearly every trial reaches. */
function loadsBelowThreshold(setup: Setup, margin: number): number[] {
  if (!hasLimit(shapeOf(setup))) return LOADS_WITH_NO_LIMIT;
  const threshold = highestLoad(shapeOf(setup));
  const last = Math.max(1, Math.floor(100 * (threshold - margin - 1.5 / Math.sqrt(setup.n))));
  const fineFrom = 10 * Math.floor(10 * threshold - 1);
  return Array.from({ length: last }, (_, index) => index + 1)
    .filter((percent) => percent % 10 === 0 || percent > fineFrom || percent === last)
    .map((percent) => percent / 100);
}

/**
 * Returns a function that gives a table's loads. The default ones end far enough below the threshold for a trial to go
 * on for `margin` more. `shareAt` is the share of the table that one load's row measures, and `fix` says how to lessen
 * it.
 */
export function parseLoads(
  text: string | undefined,
  margin: number,
  shareAt: (load: number) => number,
  fix: string,
): (setup: Setup) => number[] {
  const loads = text === undefined ? undefined : parseFractions("--load", text);
  const coverage = Math.round(sum((loads ?? []).map(shareAt)));
  if (coverage > MAX_COVERAGE) {
    throw new UsageError(
      `--load would measure each table ${coverage} times over, past the limit of ${MAX_COVERAGE}; ${fix}`,
    );
  }
  return (setup) => {
    const own = loads ?? loadsBelowThreshold(setup, margin);
    const fix = "a table settles within five turnovers, so use --churn 10, and failure --method rare for a long life";
    checkCountable({ items: itemsAt(largest(own), setup.n), churn: setup.churn }, fix);
    return own;
  };
}
