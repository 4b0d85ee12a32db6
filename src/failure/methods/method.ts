// The interface of a method, which is a way to get the chance that a table fails. choose.ts picks among the methods.

import type { RateRange } from "../../math/stats/intervals.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import type { Runner } from "../../simulation/run/runner.js";
import type { TrialValue } from "../../simulation/run/series.js";
import { type Measure, Tally } from "../../simulation/run/tally.js";
import type { HowToRead } from "../hazard/scope.js";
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

/** A method's `Measure` says how its trials are run, and the rest says when and how many. */
interface CommonMethod extends Measure {
  name: MethodName;
  /** Journals know the method's series by this name. */
  kind: string;
  /** A search tries no larger table with this method. */
  mostSlots: number;
  /** Says what the method does not cover in a table, or returns undefined if it holds. */
  whyNot(table: Setup & { items?: number }): string | undefined;
  trialsFor(table: LoadedTable, query: RateQuery): number;
  /** The trials that confirm a table for which `planned` were budgeted, if that is not simply `trialsFor` the table. */
  trialsToConfirm?(table: LoadedTable, query: RateQuery, planned: number): number;
  /** Any further fields of the method's series. */
  fieldsFor?(table: LoadedTable): object;
  /** Does on the workers the calculations that the rates of these tables will need. */
  prepare?(tables: LoadedTable[], runner: Runner): Promise<void>;
  tally(goal: RateGoal): RateTally;
}

export interface PilotedMethod extends CommonMethod {
  /** Makes the pilot for one search among tables like `table`, whose choice `trials` trials will confirm. */
  pilot(query: RateQuery, trials: number, table: LoadedTable): Pilot;
}

/** A method whose trials are the same under every limit. Its search keeps to a grid, and needs no pilot. */
export interface GlancingMethod extends CommonMethod {
  /** Whether the parts of the rate that are calculated leave room for those that the trials measure. */
  allows(table: LoadedTable, target: number, runner: Runner): Promise<boolean>;
  /** `repeats` is the number of trials that would confirm the table. */
  glance(table: LoadedTable, target: number, repeats: number, runner: Runner): Promise<Glance>;
}

export type RateMethod = PilotedMethod | GlancingMethod;

export function canGlance(method: RateMethod): method is GlancingMethod {
  return "glance" in method;
}

/**
 * Whether a table meets the target. If it is `too full`, no fuller one does either. If it is `too light`, its rate is too
 * faint to read, and so is that of any lighter one. If it is `unsafe`, it fails, but says nothing of the others.
 */
export type LoadVerdict = "safe" | "too full" | "too light" | "unsafe";

/** What a few trials say of a table. With `isWorthConfirming`, more trials may yet show that it is safe. */
export interface Glance {
  verdict: LoadVerdict;
  isWorthConfirming?: boolean;
}

/** The rate that a pilot's run measured for its own table with some number of items, if it measured one. */
export type RunRates = (items: number) => Rate | undefined;

/** A pilot predicts whether a table's upper end will be within a target, more cheaply than measuring it would. */
export interface Pilot {
  /** If this is true for a table, it must be true at any lighter load. */
  expectsWithin(table: LoadedTable, target: number, runner: Runner): Promise<boolean>;
  /** A pilot that learns from trials of its own runs them here. It gets at least one run. */
  run?(table: LoadedTable, runner: Runner): Promise<RunRates | undefined>;
  /** A pilot whose own trials give a valid rate for any table needs no fresh ones, and gives that rate here. */
  rateOf?(table: LoadedTable, runner: Runner): Promise<Rate>;
  /** Whether the pilot needs another run to judge this table, after `runs` runs. */
  needsRun?(table: LoadedTable, runs: number): boolean;
  /** A pilot that can learn from the confirming trials too is given them here. */
  learn?(confirming: RateTally): void;
  /** The share of a table's size to within which the search must find it, if not to the slot. */
  precision?(table: LoadedTable): number;
}

export type RateSeries = LoadedTable & HowToRead & { kind: string; planting?: "covering" };
export type RateGoal = RateSeries & { trials: number; shown?: { load: number } };

/** The cells of one trial, for --per-trial. */
export type TrialParts = Partial<Record<"failed" | "estimate" | "small_witnesses" | "unsampled" | "hazard", number>>;

export abstract class RateTally<Value extends TrialValue = TrialValue> extends Tally<RateGoal, Value> {
  /** The rate that a second method gave, if this one's was loose. */
  fallback: Rate | undefined;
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
