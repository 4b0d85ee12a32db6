// The lines of a journal. docs/appendix/formats.md specifies them; a change here needs a new version and a migration.

import { createHash } from "node:crypto";
import { SETTING_NAMES, settingOf } from "../../../model/settings.js";
import { STRATEGIES, strategyTraits } from "../../../model/strategies.js";
import { traitsOf } from "../../../model/variants.js";
import { type Series, seriesKey, type TrialValue } from "../series.js";
import type { Shard } from "../shard.js";

export const FORMAT = "cuckoo-pages-journal";
/**
 * The oldest version that can hold each kind of series. Version 2 had `rare` too, but would take a run of splitting
 * that died out for a rate of 0. A kind that is not listed needs the newest version.
 */
const KINDS_SINCE: Record<string, number> = {
  ...{ fill: 1, failure: 1, cost: 1 },
  ...{ lookup: 2, bound: 2, stop: 2 },
  ...{ rare: 3, formula: 3, pilot: 3, hazard: 3 },
  ...{ tail: 4, chain: 4 },
};
/** The oldest version that can hold the call of a direct command. */
export const DIRECT_COMMANDS_SINCE = 2;

/** The newest version that this release reads. */
export const VERSION = Math.max(
  ...Object.values(KINDS_SINCE),
  ...Object.values(STRATEGIES).map(({ since }) => since),
  ...SETTING_NAMES.map((name) => settingOf(name).since ?? 1),
);

/** All headers have the same length, so that a journal's version can be raised in place. */
export function headerOf(version: number): string {
  return `${JSON.stringify({ format: FORMAT, version })}\n`;
}

/**
 * The oldest version that can hold a series. An earlier release would pass over a later setting, and take the trials
 * for those of another table. So it must refuse a journal that has one, but can go on reading all others.
 */
export function versionFor(series: Series): number {
  const settings = SETTING_NAMES.filter((name) => series[name] !== undefined).map((name) => settingOf(name).since ?? 1);
  const wholeWindow = "window" in series && series.window === "all" ? 2 : 1;
  const ofTable = [strategyTraits(series.strategy).since, traitsOf(series).since ?? 1, ...settings];
  return Math.max(KINDS_SINCE[series.kind] ?? VERSION, wholeWindow, ...ofTable);
}

/** What a command was asked for. The journal stores `call` for `merge`, and does not look inside it. */
export interface CallRecord {
  call: unknown;
  shard: Shard;
}

/** Trials first, first + step, … of one series. With `repeats`, each value stands for that many trials in a row. */
export interface TrialsRecord {
  series: Series;
  first: number;
  step: number;
  values: TrialValue[];
  repeats?: number[];
}

const CHECK_LENGTH = ',"check":"01234567"}'.length;

function checkOf(body: string): string {
  return `,"check":"${createHash("sha256").update(body).digest("hex").slice(0, 8)}"}`;
}

function encode(record: CallRecord | TrialsRecord): string {
  const body = JSON.stringify(record).slice(0, -1);
  return `${body}${checkOf(body)}\n`;
}

export function encodeCall(record: CallRecord): string {
  return encode({ call: record.call, shard: record.shard });
}

export function encodeTrials(series: Series, first: number, step: number, values: TrialValue[]): string {
  const head = { series: JSON.parse(seriesKey(series)) as Series, first, step };
  const distinct: TrialValue[] = [];
  const repeats: number[] = [];
  for (const value of values) {
    if (value === distinct.at(-1)) {
      repeats[repeats.length - 1]++;
    } else {
      distinct.push(value);
      repeats.push(1);
    }
  }
  return encode(2 * distinct.length < values.length ? { ...head, values: distinct, repeats } : { ...head, values });
}

/** Returns undefined if the line is damaged. */
export function decode(line: string): CallRecord | TrialsRecord | undefined {
  if (line.slice(-CHECK_LENGTH) !== checkOf(line.slice(0, -CHECK_LENGTH))) return undefined;
  try {
    const record = JSON.parse(line);
    return (record.call && record.shard) || (record.series && Array.isArray(record.values)) ? record : undefined;
  } catch {
    return undefined;
  }
}

export function forEachTrial(record: TrialsRecord, visit: (trial: number, value: TrialValue) => void): void {
  let trial = record.first;
  for (const [index, value] of record.values.entries()) {
    for (let left = record.repeats?.[index] ?? 1; left > 0; left--, trial += record.step) visit(trial, value);
  }
}
