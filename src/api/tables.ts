// Makes and fills single tables, on the caller's own thread.

import { MAX_STEPS, SETTING_NAMES } from "../model/settings.js";
import { isDrawnByRule } from "../model/variants.js";
import { trialOf } from "../questions/fill-trial.js";
import { type Flags, TABLE_SETTINGS } from "../request/flags.js";
import { parseGeometry } from "../request/grid.js";
import { forSlots, withLibrary } from "../request/like.js";
import { parseInteger } from "../request/numbers.js";
import { parseFills, parseTrial } from "../request/setups.js";
import { parseSeed } from "../request/values.js";
import { PagedTable } from "../simulation/engine/paged-table.js";
import { withModules } from "../simulation/modules/load.js";
import { modulesIn } from "../simulation/modules/registry.js";
import { measure } from "../simulation/run/measure.js";
import { UsageError } from "../support/errors.js";
import { flagsOf, optionsIn, reworded, type TableOptions, type TrialOptions } from "./options.js";

export interface TrialResult {
  /** The items in slots when the trial ended. */
  items: number;
  load: number;
  n: number;
}

const ignoreNotes = (): void => {};

function settingsIn(options: object, names: readonly string[]): Flags {
  return withLibrary(flagsOf(options, [...names, "like"]), names, ignoreNotes);
}

/** Fills one table. It is the trial of that number in `threshold --per-trial`. */
export function runTrial(given: TrialOptions = {}): TrialResult {
  try {
    const { trial, ...options } = optionsIn(given);
    const series = parseFills(settingsIn(options, SETTING_NAMES), ignoreNotes);
    if (series.length > 1) throw new UsageError("runTrial fills one table; give single values, or use sweep");
    const block = { series, first: parseTrial(String(trial ?? 0)), step: 1, count: 1 };
    const items = withModules(modulesIn(series), () => measure(block, trialOf))[0][0] as number;
    return { items, load: items / series[0].n, n: series[0].n };
  } catch (error) {
    throw reworded(error);
  }
}

export function createTable<Value>(given: TableOptions = {}): PagedTable<Value> {
  try {
    const flags = settingsIn(optionsIn(given), [...TABLE_SETTINGS, "maxKicks"]);
    const geometry = parseGeometry(flags, ignoreNotes);
    if (isDrawnByRule(geometry))
      throw new UsageError(
        `createTable cannot hash keys to the buckets of ${geometry.variant}; use choose-k, overlap, disjoint or patterns`,
      );
    const { maxKicks } = forSlots(flags, geometry.n);
    const kicks = maxKicks === undefined ? Infinity : parseInteger("maxKicks", maxKicks, 0, MAX_STEPS);
    return new PagedTable(geometry, parseSeed(flags.seed, ignoreNotes), kicks);
  } catch (error) {
    throw reworded(error);
  }
}
