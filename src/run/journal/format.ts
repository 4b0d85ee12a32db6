// The lines of a journal. docs/long-runs.md specifies them; a change here needs a new VERSION and a migration.

import { createHash } from "node:crypto";
import { SETTING_NAMES, settingOf } from "../../model/settings.js";
import { type Series, seriesKey, type TrialValue } from "../series.js";
import type { Shard } from "../shard.js";

export const FORMAT = "cuckoo-pages-journal";
/** The newest that this release reads. */
export const VERSION = 3;

/** All have one length, so that a journal's version can be raised in place. */
export function headerOf(version: number): string {
  return `${JSON.stringify({ format: FORMAT, version })}\n`;
}

const FIRST_KINDS = ["fill", "failure", "cost"];
/** Version 2 had `rare` too, but would take a run of splitting that died out for a rate of 0. */
const THIRD_KINDS = ["rare", "formula", "pilot"];
const FIRST_STRATEGIES = ["exact", "bfs", "random-walk"];

/**
 * The oldest version that can hold a series. A release that knows only version 1 would pass over a later setting, and
 * take the trials for those of another table; so it must be turned away, and need be only then.
 */
export function versionFor(series: Series): number {
  if (THIRD_KINDS.includes(series.kind)) return 3;
  const hasLaterSetting = SETTING_NAMES.some((name) => settingOf(name).since && series[name] !== undefined);
  const isFirst = FIRST_KINDS.includes(series.kind) && FIRST_STRATEGIES.includes(series.strategy);
  return isFirst && !hasLaterSetting && !("window" in series && series.window === "all") ? 1 : 2;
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

/** Undefined if the line is damaged. */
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
