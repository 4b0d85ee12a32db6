// The rate of traps, for the methods whose own trials cannot meet them.

import type { LoadedTable } from "../../model/geometry.js";
import { isWalk } from "../../model/strategies.js";
import { roundedUp } from "../../results/rows/cells.js";
import { Calculation } from "../../simulation/run/calculation.js";
import type { Runner } from "../../simulation/run/runner.js";
import { escapesTraps, escapingKicks, kicksOf } from "../tail/limits.js";
import { trapRate, type WalkedTable } from "../traps/rate.js";
import { geometryOf } from "./large-witnesses.js";

/** One trap would have to give up many times to overflow a larger stash, and a witness is then far more likely. */
const LARGEST_STASH = 8;

const TRAPS = new Calculation("traps", trapRate, { one: "measuring traps", several: "tables' traps" });

/** Returns undefined where only a witness can hold an insert up for so long that it gives up. */
function walkedTable(table: LoadedTable): WalkedTable | undefined {
  const { strategy, stash, fingerprint } = table;
  if (!isWalk(strategy) || escapesTraps(table) || stash > LARGEST_STASH) return undefined;
  return { ...geometryOf(table), fingerprint, strategy, maxKicks: Math.min(kicksOf(table), escapingKicks(table)) };
}

export function trapsOf(table: LoadedTable): number {
  const walked = walkedTable(table);
  return walked ? roundedUp(Math.min(1, TRAPS.of(walked)), 4) : 0;
}

export function prepareTraps(tables: LoadedTable[], runner: Runner): Promise<void> {
  return TRAPS.prepare(
    tables.flatMap((table) => walkedTable(table) ?? []),
    runner,
  );
}
