// The trials from which the tail sizes a table. One trial shows where a table fails with its own kick limit and stash,
// and with every smaller one.

import type { Key } from "../../model/draw.js";
import type { Setup } from "../../model/settings.js";
import { NOBODY } from "../../simulation/engine/inserter.js";
import type { RecordedFill } from "../../simulation/engine/records.js";
import { recordingFiller } from "../../simulation/engine/records.js";
import { createInserter } from "../../simulation/engine/strategies.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { Series } from "../../simulation/run/series.js";
import { RAMP_CHURN } from "../tail/counted.js";

/** Under churn a trial has a ramp too, whose stops and records are given as the live items at that time. */
export interface RecordsValue extends RecordedFill {
  ramp?: RecordedFill;
}

/** Grows a table under churn until its stash overflows. Each item that is added is followed by RAMP_CHURN replacements. */
function ramp(setup: Setup, key: Key): RecordedFill {
  const table = createInserter(setup, key);
  const [stops, records]: number[][] = [[], []];
  for (let item = 0, oldest = 0, stashed = 0, longest = 0; stops.length <= setup.stash; item++) {
    const live = Math.floor(item / (1 + RAMP_CHURN));
    if (item % (1 + RAMP_CHURN) > 0 && !table.remove(oldest++)) stashed--;
    if (table.insert(item, false, stashed === setup.stash) !== NOBODY) {
      if (++stashed > stops.length) stops.push(live);
    } else if (stops.length === 0 && table.kicks > longest) {
      longest = table.kicks;
      records.push(live, longest);
    }
  }
  return { stops, records };
}

export const trialOf: TrialMaker<Series> = ([series]) => {
  const fill = recordingFiller(series);
  return (key): RecordsValue[] => [series.churn ? { ...fill(key), ramp: ramp(series, key) } : fill(key)];
};
