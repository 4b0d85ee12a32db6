// The proved bound of a row.
import { canGiveUp } from "../../engine/strategies.js";
import type { Setup } from "../../model/settings.js";
import type { Runner } from "../../run/runner.js";
import { roundedUp } from "../../table/cells.js";
import { failureBound } from "../../theory/failure/bound.js";
import type { AlignedTable } from "../../theory/failure/terms.js";

export type Loaded = Setup & { items: number };

/** Undefined where there is a proof. */
export function whyNoProof(setup: Setup): string | undefined {
  if (canGiveUp(setup)) return "the proof is for inserts that never give up";
  if (setup.fingerprint !== undefined) return "the proof needs random buckets, which a fingerprint does not give";
  if (setup.variant !== "disjoint") return "the proof is for --variant disjoint";
  return setup.hashing === "split" ? "the proof is for independent and distinct hashing" : undefined;
}

function tableOf({ d, k, n, items, stash, hashing }: Loaded): AlignedTable {
  return { d, k, N: n / k, m: items, s: stash, isDistinct: hashing === "distinct" };
}

export function calculate(loaded: Loaded): number {
  return roundedUp(failureBound(tableOf(loaded)), 7);
}

const calculated = new Map<string, number>();
const keyOf = (loaded: Loaded): string => JSON.stringify(tableOf(loaded));

export function boundOf(loaded: Loaded): number | null {
  return whyNoProof(loaded) ? null : (calculated.get(keyOf(loaded)) ?? calculate(loaded));
}

export async function prepareBounds(all: Loaded[], runner: Runner): Promise<void> {
  const calls = all.filter((loaded) => !whyNoProof(loaded)).map((loaded): [Loaded] => [loaded]);
  const what = calls.length > 1 ? "bounds" : "calculating the bound";
  const bounds = await runner.compute<typeof calculate>(what, new URL(import.meta.url), "calculate", calls);
  for (const [index, [loaded]] of calls.entries()) calculated.set(keyOf(loaded), bounds[index]);
}
