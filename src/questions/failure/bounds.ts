// The proved bound of a row.

import { stepsOf } from "../../model/churn.js";
import type { Setup } from "../../model/settings.js";
import { Calculation } from "../../run/calculation.js";
import type { Runner } from "../../run/runner.js";
import { roundedUp } from "../../table/cells.js";
import { failureBound } from "../../theory/failure/bound.js";
import type { AlignedTable } from "../../theory/failure/terms.js";
import { whyNot } from "../../theory/scope.js";

export type Loaded = Setup & { items: number };

/** Undefined where there is a proof. */
export function whyNoProof(setup: Setup): string | undefined {
  return whyNot("proof", setup);
}

function tableOf({ d, k, n, items, stash, hashing }: Loaded): AlignedTable {
  return { d, k, N: n / k, m: items, s: stash, isDistinct: hashing === "distinct" };
}

export function calculateBound(table: AlignedTable): number {
  return roundedUp(failureBound(table), 7);
}

const BOUNDS = new Calculation(calculateBound, import.meta.url, { one: "calculating the bound", several: "bounds" });

export function boundOf(loaded: Loaded): number | null {
  if (whyNoProof(loaded)) return null;
  const bound = BOUNDS.of(tableOf(loaded));
  // After each step the live items are a fresh table of their own.
  return loaded.churn && bound > 0 ? Math.min(1, roundedUp(bound * (1 + stepsOf(loaded)) * (1 + 1e-12), 7)) : bound;
}

export function prepareBounds(all: Loaded[], runner: Runner): Promise<void> {
  return BOUNDS.prepare(all.filter((loaded) => !whyNoProof(loaded)).map(tableOf), runner);
}
