// The library's options. They have the names, defaults and spellings of the flags.

import type { METHOD_WORDS, MethodName } from "../failure/methods/names.js";
import type { Geometry } from "../model/geometry.js";
import type { SettingName, ValueOf } from "../model/settings.js";
import type { Reduction } from "../questions/check/file/reductions.js";
import type { Flags } from "../request/flags.js";
import type { LibraryName } from "../request/presets.js";
import { toFlags } from "../request/shell.js";
import { UsageError } from "../support/errors.js";
import { suggest } from "../support/suggest.js";

/** A number, or text as a flag takes it, such as "1M", "2^-40", "92%", "64MiB" or "2..16". */
type Numeric = number | `${number}${string}`;
type Spelled<Value> = Value extends number ? Numeric : Value;

/** What an option takes besides the values that a row can have. */
interface Spellings {
  variant: "ring" | "line";
  t: "n";
  seed: number;
}

/** Null is the same as leaving an option out, so that the cells of a row can be passed back. */
type Settings = {
  [Name in SettingName]?: Spelled<ValueOf<Name>> | (Name extends keyof Spellings ? Spellings[Name] : never) | null;
} & { like?: LibraryName | null };

/** An array makes a grid. */
export type List<Value> = Value | readonly Value[];
type Lists<Options> = { [Name in keyof Options]?: List<NonNullable<Options[Name]>> | null };

export interface TableOptions extends Pick<Settings, keyof Geometry | "seed" | "maxKicks" | "like"> {}

export interface TrialOptions extends Settings {
  trial?: Numeric;
}

export interface RunOptions {
  jobs?: Numeric;
  /** Stops the workers, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Is called as trials finish. `size` and `check` run several batches, and each starts again from 0. */
  onProgress?: (done: number, total: number) => void;
  /** Is called with each note that the command would print. */
  onNote?: (note: string) => void;
}

export interface SweepOptions
  extends Lists<Omit<Settings, "seed" | "like">>,
    Pick<Settings, "seed" | "like">,
    RunOptions {
  trials?: Numeric | null;
}

export interface ThresholdOptions extends SweepOptions {}

export interface LookupCostOptions extends SweepOptions {
  load?: List<Numeric> | null;
}

export interface InsertCostOptions extends LookupCostOptions {
  window?: Numeric | "all";
}

export interface FailureOptions extends LookupCostOptions {
  items?: List<Numeric> | null;
  method?: List<MethodName | (typeof METHOD_WORDS)[MethodName]>;
}

export interface SizeOptions extends SweepOptions {
  items?: List<Numeric> | null;
  /** A number, or text such as "2^-40". */
  failure?: List<number | string>;
  proved?: boolean;
  powerOfTwo?: boolean;
  /** Bytes, or text such as "4KiB". */
  entryBytes?: number | string | null;
  pageBytes?: number | string | null;
  costs?: boolean;
}

export interface FilterOptions extends Omit<SizeOptions, "proved" | "entryBytes" | "pageBytes" | "costs"> {
  /** A number, or text such as "0.1%". */
  falsePositive?: List<number | string> | null;
  /** Bytes, or text such as "64MiB". */
  memory?: List<number | string> | null;
  semiSorted?: boolean;
  expansion?: List<Numeric> | null;
}

export interface CheckOptions extends Omit<SweepOptions, keyof Geometry | "churn">, Pick<Settings, keyof Geometry> {
  n: Numeric;
  reduce?: Reduction;
  /** The columns that hold buckets, by name or by number from 1. */
  buckets?: List<string | number> | null;
  /** The column that names the item. */
  key?: string | number | null;
  /** Numbers are hexadecimal without 0x. */
  hex?: boolean;
  /** Each match is an item. Its unnamed groups are the buckets, and `key`, `fingerprint` and `bucket_back` are optional. */
  match?: string | RegExp | null;
  trial?: Numeric;
  /** Is called with the first set of items that cannot all be placed: `line`, `key`, and their buckets or slots. */
  onWitness?: (rows: Record<string, string | number | null>[]) => void;
}

export interface TheoryOptions extends Pick<SweepOptions, "variant" | "d" | "k" | "t" | "like">, RunOptions {}

export interface FitOptions extends RunOptions {
  curve?: boolean;
}

/**
 * Checks that the options are an object, since plain JavaScript may pass anything. Null and undefined are no options.
 */
export function optionsIn<Options extends object>(given: Options | null | undefined): Partial<Options> {
  if (given === undefined || given === null) return {};
  if (typeof given === "object" && !Array.isArray(given)) return given;
  throw new UsageError(
    `the options are ${Array.isArray(given) ? "an array" : `a ${typeof given}`}; give an object, such as { k: 4 }`,
  );
}

/** Refuses an unknown option, which in plain JavaScript would otherwise be ignored in silence. */
export function flagsOf(options: object, known: readonly string[]): Flags {
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw new UsageError(`there is no option ${unknown}; ${suggest(unknown, known)}`);
  return toFlags(options);
}

/** Messages are written for the command line, so this turns a flag such as --max-kicks into the option maxKicks. */
export function inOptionWords(message: string): string {
  const camel = (flag: string): string => flag.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
  return message.replace(/(?<![\w"-])--([a-z][a-z-]*)/g, (_, flag) => camel(flag));
}

export function reworded(error: unknown): unknown {
  if (error instanceof Error && /^(Usage|Run)Error$/.test(error.name)) {
    error.stack &&= error.stack.replace(error.message, inOptionWords);
    error.message = inOptionWords(error.message);
  }
  return error;
}
