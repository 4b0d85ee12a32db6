// A way to get the chance that a table fails. Each file beside this one that exports a `RateMethod` is one, and
// choose.ts alone decides which suits a table.

import type { RateRange } from "../../math/stats/intervals.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { TrialValue } from "../../simulation/run/series.js";
import { type Measure, Tally } from "../../simulation/run/tally.js";
import type { MethodName } from "./names.js";

/**
 * A failure rate. People build on `high`, so it must never be below the truth. What was not seen is undefined, never 0.
 */
export interface Rate extends RateRange {
  /** `scaled` comes only from the journals of release eb2b1b1. */
  method: MethodName | "scaled";
  trials?: number;
  /** The number of failures, if they were counted. */
  failures?: number;
  /** The proved bound, if there is one. */
  bound?: number;
  /** A note that says how the user could get a sharper one. A terminal shows it. */
  advice?: string;
  /** These say what the rate rests on, where its method does not, and why a part of it is unknown. */
  notes: string[];
}

/** What a rate is wanted for. */
export interface RateQuery {
  /** The rate will be compared with this. */
  target: number;
  /** The value of --trials, if it was given. */
  trials?: number;
  /** This is set in a search, which takes several runs, and says what the search varies. */
  seeks?: "slots" | "items";
}

export interface RateMethod extends Measure {
  name: MethodName;
  /** What journals call its series. */
  kind: string;
  /** A search tries no larger table with it. */
  mostSlots: number;
  /** What it does not cover in this table, or undefined if it holds. */
  whyNot(table: Setup & { items?: number }): string | undefined;
  trialsFor(table: LoadedTable, query: RateQuery): number;
  /** Any further fields of its series. */
  fieldsFor?(table: LoadedTable): object;
  /** Does on the workers the calculations that the rates of these tables will need. */
  prepare?(tables: LoadedTable[], runner: Runner): Promise<void>;
  tally(goal: RateGoal): RateTally;
  /** For one search among tables like this. `trials` will confirm its choice. */
  pilot(query: RateQuery, trials: number, table: LoadedTable): Pilot;
}

/** Foresees, more cheaply than by measuring it, whether a table's upper end will be within a target. */
export interface Pilot {
  /** For a method with chance in it: trials with a seed of their own, from which the pilot learns. */
  runs?: {
    run(table: LoadedTable, runner: Runner): Promise<void>;
    /** Whether the runs so far were near enough to this table to judge it. */
    isSureOf(table: LoadedTable): boolean;
    /** What the last run's own trials give for its table with so many items, if they say. */
    rateWith?(items: number): Rate | undefined;
    /** The runs that a search usually takes, and at most, and the work of each as a share of the confirming trials'. */
    usual: number;
    most: number;
    share: number;
  };
  /** Very likely. If it holds for a table, it holds at any lighter load. */
  expectsWithin(table: LoadedTable, target: number, runner: Runner): Promise<boolean>;
  /** Hears of confirming trials, if it can do better by them than by its own. */
  learn?(confirming: RateTally): void;
  /** For a pilot with a wide margin: the same with none, which shows how much a sharper method could gain. */
  mayBeWithin?(table: LoadedTable, target: number, runner: Runner): Promise<boolean>;
  /** The share of the load that it must be able to gain on another method, to be worth its time. */
  leastGain?(table: LoadedTable): number;
  /** The share of a table's size to which the search need be exact, if not to the slot. */
  precision?(table: LoadedTable): number;
}

export type RateSeries = LoadedTable & { kind: string; planting?: "covering" };
export type RateGoal = RateSeries & { trials: number; shown?: { load: number } };

/** The cells of one trial, for --per-trial. */
export type TrialParts = Partial<Record<"failed" | "estimate" | "small_witnesses" | "unsampled" | "hazard", number>>;

export abstract class RateTally<Value extends TrialValue = TrialValue> extends Tally<RateGoal, Value> {
  abstract get rate(): Rate;
  abstract partsOf(value: Value): TrialParts;
}

/** Journals tell one call from another by its text, so the order of the fields must stay. */
export function goalOf(method: RateMethod, table: LoadedTable & Pick<RateGoal, "shown">, trials: number): RateGoal {
  const { items, shown, ...setup } = table;
  return { ...setup, kind: method.kind, items, ...(shown && { shown }), trials, ...method.fieldsFor?.(table) };
}

/** The work of running `trials` trials of a method. */
export function costOf(method: RateMethod, table: LoadedTable, trials: number): number {
  return trials * method.work(goalOf(method, table, trials));
}

/** Runs the trials from `first` on. `what` names them in the progress. */
export async function tallyOf(
  method: RateMethod,
  table: LoadedTable,
  trials: number,
  runner: Runner,
  what: string,
  first = 0,
): Promise<RateTally> {
  await method.prepare?.([table], runner.before(costOf(method, table, trials)));
  return (await runner.tallies<RateTally>([goalOf(method, table, trials)], method, what, first))[0];
}
