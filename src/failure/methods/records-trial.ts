// The trials from which the tail sizes a table. One trial shows where a table fails with its own kick limit and stash,
// and with every smaller one.

import type { Key } from "../../model/draw.js";
import type { Setup } from "../../model/settings.js";
import { rampByInserts, rampInKernel } from "../../simulation/engine/ramp.js";
import type { RecordedFill } from "../../simulation/engine/records.js";
import { recordingFiller } from "../../simulation/engine/records.js";
import type { TrialMaker } from "../../simulation/run/measure.js";
import type { Series } from "../../simulation/run/series.js";
import { RAMP_CHURN } from "../tail/counted.js";

/** Under churn a trial has a ramp too, whose stops and records are given as the live items at that time. */
export interface RecordsValue extends RecordedFill {
  ramp?: RecordedFill;
}

function ramp(setup: Setup, key: Key): RecordedFill {
  const period = 1 + RAMP_CHURN;
  const { stops, records } = rampInKernel(setup, key, period) ?? rampByInserts(setup, key, period);
  const liveAt = (item: number): number => Math.floor(item / period);
  return { stops: stops.map(liveAt), records: records.map((value, at) => (at % 2 === 0 ? liveAt(value) : value)) };
}

export const trialOf: TrialMaker<Series> = ([series]) => {
  const fill = recordingFiller(series);
  return (key): RecordsValue[] => [series.churn ? { ...fill(key), ramp: ramp(series, key) } : fill(key)];
};
