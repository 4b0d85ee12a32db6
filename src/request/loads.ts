// The loads at which costs are measured.

import { highestLoad } from "../math/theory/limit.js";
import { MAX_COVERAGE } from "../model/call-limits.js";
import { itemsAt, shapeOf } from "../model/geometry.js";
import type { Setup } from "../model/settings.js";
import { fillsInBulk } from "../model/strategies.js";
import { largest, sum } from "../support/collections.js";
import { UsageError } from "../support/errors.js";
import { checkCountable } from "./churn.js";
import { parseFractions } from "./lists.js";

/** The default loads go up in tenths, and then in hundredths, to the highest that nearly every trial reaches. */
function loadsBelowThreshold(setup: Setup, margin: number): number[] {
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
    if (fillsInBulk(setup.strategy)) {
      throw new UsageError("--strategy exact fills in bulk and has no cost for one item; use bfs or random-walk");
    }
    const own = loads ?? loadsBelowThreshold(setup, margin);
    const fix = "a table settles within five turnovers, so use --churn 10, and failure --method rare for a long life";
    checkCountable({ items: itemsAt(largest(own), setup.n), churn: setup.churn }, fix);
    return own;
  };
}
