// Describes what a column holds, for showing it to a person, and for checking it when a file is read back.
import { type Cell, plainDecimal, significant } from "./cells.js";

export interface Column {
  type: "text" | "count" | "fraction" | "number";
  /** The decimal places in a table for people. Without this, a number gets five significant digits. */
  places?: number;
  /** The title of an axis. */
  label?: string;
  choices?: readonly string[];
  /** Besides its choices, a cell may hold the user's own buckets. */
  takesPatterns?: true;
  /** A cell may also name a module. */
  takesModules?: true;
  /** A word that a cell may have in place of a number. */
  word?: string;
  /** The least value of a count, if that is not 0. */
  least?: number;
  /** If every row agrees, the value is said once above a table for people, and the column is left out. */
  folds?: true;
  /** A narrow terminal drops the columns that have this, starting with the lowest. */
  spare?: number;
}

/** The columns by name, in their order. */
export type Columns = Readonly<Record<string, Column>>;

/** The type of a row with these columns. Any cell may be null, except those of the `Filled` columns. */
export type RowOf<Some extends Columns, Filled extends keyof Some = never> = {
  -readonly [Name in keyof Some]:
    | (Some[Name] extends { type: "text" } ? string : number)
    | (Name extends Filled ? never : null);
};

export const TEXT = { type: "text" } as const;
export const COUNT = { type: "count" } as const;
export const NUMBER = { type: "number" } as const;
export const FRACTION = { type: "fraction" } as const;
/** A load that was measured or calculated. */
export const SHARE = { type: "fraction", places: 5 } as const;

/** Columns that several questions have, and that mean the same in each. */
export const COMMON = {
  trials: { ...COUNT, least: 1, folds: true },
  trial: COUNT,
  items: { ...COUNT, label: "items" },
  load: { ...FRACTION, label: "load (items / slots)" },
  load_mean: { ...SHARE, label: "load at first failure (items / slots)" },
  note: { ...TEXT, spare: 1 },
} as const;

/** Spells a cell for people, with fewer digits and no control characters. */
export function display(column: Column | undefined, cell: Cell | undefined): string {
  if (typeof cell !== "number") return /\p{Cc}/u.test(cell ?? "") ? JSON.stringify(cell) : (cell ?? "");
  if (column?.places !== undefined) return cell.toFixed(column.places);
  const rounded = Number.isInteger(cell) ? cell : significant(cell, digitsFor(cell, 5));
  return rounded !== 0 && Math.abs(rounded) < 1e-5 ? rounded.toExponential() : plainDecimal(rounded);
}

/** At least `least` significant digits, and enough that a value just short of 1 is not shown as 1. */
export function digitsFor(value: number, least: number): number {
  return value < 1 && value > 0.99 ? Math.min(15, Math.max(least, Math.ceil(-Math.log10(1 - value)))) : least;
}
