// What each column holds: for showing it to a person, and for checking it when a file is read back.
import { type Cell, plainDecimal, significant } from "./table.js";

export type ColumnType = "text" | "count" | "fraction" | "number";

interface Column {
  type: ColumnType;
  /** Decimal places in a table for people. Without it, five significant digits. */
  places?: number;
}

function alike(names: string, column: Column): [string, Column][] {
  return names.split(" ").map((name) => [name, column]);
}

export const COLUMNS: ReadonlyMap<string, Column> = new Map([
  ...alike("variant seed strategy status note claim verdict experiment section relation", { type: "text" }),
  ...alike("d k t n max_kicks max_probes stash trials trial items failures failed", { type: "count" }),
  ...alike("trials_reached points probes_p50 probes_p99 probes_max", { type: "count" }),
  ...alike("load_mean load_sd load_min load_max load_reached", { type: "fraction", places: 5 }),
  ...alike("limit lower_bound lower_bound_tight", { type: "fraction", places: 5 }),
  ...alike("load window limit_error failure_rate failure_ci_low failure_ci_high", { type: "fraction" }),
  ...alike("load_ci_low load_ci_high fit max_error", { type: "number", places: 5 }),
  ...alike("probes_mean probes_sd probes_ci_low probes_ci_high", { type: "number", places: 1 }),
  ...alike("pages_mean kicks_mean", { type: "number", places: 2 }),
  ...alike("a b c a_se b_se c_se paper measured tolerance", { type: "number" }),
]);

/** What tells one configuration from another. Every simulated row starts with these. */
export const SETTINGS = ["variant", "d", "k", "t", "n", "seed", "strategy", "max_kicks", "max_probes", "stash"];

export function isText(column: string): boolean {
  return COLUMNS.get(column)?.type === "text";
}

/** A cell for people: fewer digits, and no control characters. */
export function display(column: string, cell: Cell | undefined): string {
  if (typeof cell !== "number") return /\p{Cc}/u.test(cell ?? "") ? JSON.stringify(cell) : (cell ?? "");
  const places = COLUMNS.get(column)?.places;
  if (places !== undefined) return cell.toFixed(places);
  return plainDecimal(Number.isInteger(cell) ? cell : significant(cell, 5));
}
