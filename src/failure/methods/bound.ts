// The proved bound, as a method and as a ceiling on the estimates.

import { failureBound } from "../../math/theory/failure/bound.js";
import type { AlignedTable } from "../../math/theory/failure/terms.js";
import { whyNot } from "../../math/theory/scope.js";
import { stepsOf } from "../../model/churn.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS, MAX_SLOTS } from "../../model/shape.js";
import { roundedUp } from "../../results/rows/cells.js";
import { Calculation } from "../../simulation/run/calculation.js";
import type { Runner } from "../../simulation/run/runner.js";
import { type PilotedMethod, type Rate, RateTally, type TrialParts } from "./method.js";

/** Says why the table has no proved bound, or returns undefined if it has one. */
export function whyNoProof(setup: Setup): string | undefined {
  return whyNot("proof", setup);
}

function tableOf({ d, k, n, items, stash, hashing }: LoadedTable): AlignedTable {
  return { d, k, N: n / k, m: items, s: stash, isDistinct: hashing === "distinct" };
}

export function calculateBound(table: AlignedTable): number {
  return roundedUp(failureBound(table), 7);
}

const BOUNDS = new Calculation("bound", calculateBound, { one: "calculating the bound", several: "bounds" });

export function boundOf(table: LoadedTable): number | undefined {
  if (whyNoProof(table)) return undefined;
  const bound = BOUNDS.of(tableOf(table));
  // After each step of churn the live items are a fresh table of their own, so the bound is added once for each step.
  return table.churn && bound > 0 ? Math.min(1, roundedUp(bound * (1 + stepsOf(table)) * (1 + 1e-12), 7)) : bound;
}

export function prepareBounds(all: LoadedTable[], runner: Runner): Promise<void> {
  return BOUNDS.prepare(all.filter((table) => !whyNoProof(table)).map(tableOf), runner);
}

class BoundTally extends RateTally {
  get rate(): Rate {
    const bound = boundOf(this.goal);
    return { method: "bound", bound, high: bound ?? 1, notes: [] };
  }

  partsOf(): TrialParts {
    return {};
  }

  protected count(): void {}
}

/**
 * In a huge table the bound takes a second near its edge, so a search stops once it is within this share of the size.
 */
const HUGE_PRECISION = 1e-5;

export const BOUND: PilotedMethod = {
  name: "bound",
  kind: "bound",
  mostSlots: MAX_CALCULATED_SLOTS,
  whyNot: whyNoProof,
  // The bound asks for no trials, so the trial that it names is never run.
  trialsFor: () => 0,
  trial: "counting",
  sharesStashes: true,
  work: () => 0,
  bytes: () => 0,
  prepare: prepareBounds,
  tally: (goal) => new BoundTally(goal),
  pilot: () => ({
    async expectsWithin(table, target, runner) {
      await prepareBounds([table], runner);
      return (boundOf(table) ?? 1) <= target;
    },
    precision: ({ n }) => (n > MAX_SLOTS ? HUGE_PRECISION : 0),
  }),
};
