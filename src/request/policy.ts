// Parses the settings that say how a table is filled. They do not enter a trial's key.

import { MAX_FUTILE_KICKS, MAX_ROWS } from "../model/call-limits.js";
import type { Geometry } from "../model/geometry.js";
import { flagOf, SETTING_NAMES, type Setup, settingOf } from "../model/settings.js";
import { fillsInBulk, isWalk, strategyTraits } from "../model/strategies.js";
import { type Notify, UsageError } from "../support/errors.js";
import type { Flags } from "./flags.js";
import { combinations } from "./values.js";

export type Filling = Omit<Setup, keyof Geometry | "seed">;

const NAMES = SETTING_NAMES.filter((name) => !settingOf(name).keyed);
const LIMITS = ["maxKicks", "maxProbes"] as const;
/** Without a limit, a walk that has no way out would never end. */
const DEFAULT_WALK_KICKS = 500;

export function parseFillings(flags: Flags, notify: Notify): Filling[] {
  const limit = LIMITS.find((name) => flags[name] !== undefined);
  const strategy = flags.strategy ?? (limit && "bfs");
  return combinations(NAMES, { ...flags, strategy }, notify, MAX_ROWS).map((filling) => {
    if (limit && fillsInBulk(filling.strategy)) {
      throw new UsageError(`--strategy exact never gives up, so it contradicts ${flagOf(limit)}; use bfs or a walk`);
    }
    if (!isWalk(filling.strategy)) return filling;
    const walk = { ...filling, maxKicks: filling.maxKicks ?? DEFAULT_WALK_KICKS };
    checkFutileKicks(walk);
    return walk;
  });
}

/**
 * Each item that goes to the stash uses up all its kicks, and the table that they leave decides the rest of the trial.
 * The last failure can be cut short, unless the walk may circle beside a way out.
 */
function checkFutileKicks({ strategy, maxKicks, maxProbes, stash }: Filling): void {
  const failures = strategyTraits(strategy).mayCircle ? stash + 1 : stash;
  if (failures * Math.min(maxKicks ?? 0, maxProbes ?? Infinity) <= MAX_FUTILE_KICKS) return;
  throw new UsageError(
    `${strategy} with --max-kicks ${maxKicks} and --stash ${stash} would kick in vain over ${MAX_FUTILE_KICKS} times per trial; give at most ${Math.floor(MAX_FUTILE_KICKS / failures)} kicks, or use --strategy exact`,
  );
}
