// From the settings that do not enter a trial's key to ways of filling a table.
import { isWalk } from "../engine/strategies.js";
import { type Notify, UsageError } from "../model/errors.js";
import type { Geometry } from "../model/geometry.js";
import { flagOf, SETTING_NAMES, type Setup, settingOf } from "../model/settings.js";
import type { Flags } from "./flags.js";
import { MAX_ROWS } from "./limits.js";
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
    if (limit && filling.strategy === "exact") {
      throw new UsageError(
        `--strategy exact never gives up, so it contradicts ${flagOf(limit)}; use bfs or random-walk`,
      );
    }
    return isWalk(filling.strategy) ? { ...filling, maxKicks: filling.maxKicks ?? DEFAULT_WALK_KICKS } : filling;
  });
}
