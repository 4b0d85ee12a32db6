import type { Reproduction } from "../reproduce/outcome.js";
import { type Goal, seriesKey } from "../simulation/run/series.js";
import { groupBy } from "../support/collections.js";
import { UsageError } from "../support/errors.js";

// Journals store a command's call, so these fields belong to the journal format.
export type StudyCall = { command: string; goals: Goal[]; perTrial: boolean; format: string | null };
export type ReproduceCall = Reproduction & { command: "reproduce"; format: string | null };

/** A call holds everything that decides what a command prints. */
export type Call = StudyCall | ReproduceCall;

export function isReproduction(call: Call): call is ReproduceCall {
  return call.command === "reproduce";
}

export function goalsOf(call: Call): Goal[] {
  return isReproduction(call) ? call.experiments.flatMap(({ goals }) => goals) : call.goals;
}

/**
 * Combines the calls of several journals into one. Shards of one call give that call. Different runs of one command
 * give all their rows, each with the most trials that any asked for, in an order that does not depend on the order of
 * the files.
 */
export function combineCalls(sources: { path: string; call: Call }[]): { call: Call; isOneCall: boolean } {
  const distinct = groupBy(sources, ({ call }) => JSON.stringify(call))
    .map(([source]) => ({ ...source, text: JSON.stringify(source.call) }))
    .sort(
      (a, b) =>
        goalsOf(b.call).length - goalsOf(a.call).length || a.text.localeCompare(b.text, "en", { numeric: true }),
    );
  const [first] = distinct;
  if (distinct.length === 1) return { call: first.call, isOneCall: true };
  const other = distinct.find(({ call }) => call.command !== first.call.command) ?? distinct[1];
  if (isReproduction(first.call) || other.call.command !== first.call.command) {
    const [one, two] = [first, other].map(({ path, call }) => `${path} (${call.command})`);
    throw new UsageError(`${one} and ${two} come from calls that make no one table; merge them separately`);
  }
  const goals = groupBy(
    distinct.flatMap(({ call }) => goalsOf(call)),
    seriesKey,
  ).map((alike) => alike.reduce((most, goal) => (goal.trials > most.trials ? goal : most)));
  return { call: { ...first.call, goals }, isOneCall: false };
}
