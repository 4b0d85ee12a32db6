// The rows of `size`.
import { canGiveUp } from "../../engine/strategies.js";
import { MAX_SLOTS } from "../../model/shape.js";
import type { Layout } from "../../read/layout.js";
import { decimals } from "../../table/cells.js";
import { COMMON, FRACTION, NUMBER, type RowOf } from "../../table/columns.js";
import { SETTING_COLUMNS, type SetupCells, setupCells, withSettings } from "../../table/setting-columns.js";
import type { Row } from "../../table/table.js";
import { RATE } from "../failure/rows.js";
import type { Request } from "./scale.js";
import type { Found } from "./search.js";

const OWN = {
  items: { ...COMMON.items, folds: true },
  n: { type: "count", least: 1, label: SETTING_COLUMNS.n.label },
  // With a stash, a tiny table can hold more items than it has slots.
  load: { ...COMMON.load, type: "number", places: 5 },
  slots_per_item: { ...NUMBER, places: 4, label: "slots per item", spare: 8 },
  failure_target: { ...FRACTION, folds: true, label: "failure rate allowed" },
  failure_rate: { ...RATE.failure_rate, spare: 7 },
  failure_ci_high: RATE.failure_ci_high,
  failure_bound: { ...RATE.failure_bound, spare: 9 },
  bits: { ...RATE.bits, spare: 10 },
  method: RATE.method,
  note: COMMON.note,
  trials: { ...COMMON.trials, spare: 2 },
} as const;

export type SizeRow = Omit<SetupCells, "n" | "t"> & { t: number | "n" } & RowOf<typeof OWN>;

export const COLUMNS = withSettings(OWN, { edition: 2, without: ["n"] });
export const LAYOUTS: Layout[] = [
  { command: "size", columns: COLUMNS, marks: ["slots_per_item"], rank: 1, required: ["t", "failure_target"] },
];

function remedies(request: Request): string {
  const { stash, hashing, fingerprint } = request;
  const all = [
    stash === 0 ? "a --stash" : "a larger --stash",
    ...(fingerprint === undefined ? [hashing ? "" : "--hashing distinct", "a larger --d"] : ["a longer --fingerprint"]),
    canGiveUp(request) ? "higher limits" : "",
  ];
  return `${all.filter(Boolean).join(", ")} or a larger --k would help`;
}

/** `why` says why the row has no answer, if the target is not simply out of reach. */
export function unmetRow(request: Request, method: string, why?: string): Row {
  const { items = null, t, n, target } = request;
  const unmet = `no table of up to 2^${Math.log2(MAX_SLOTS)} slots ${method === "bound" ? "is proved to meet" : "meets"} the target; ${remedies(request)}`;
  const sizes = { t: t === Infinity ? "n" : t, n: n === Infinity ? null : n, items };
  return { ...setupCells(request), ...sizes, failure_target: target, method, note: why ?? unmet };
}

export function sizeRow({ target }: Request, { table, cells, retried }: Found): Row {
  const { items, n } = table;
  const notes = [
    cells.method === "scaled" && "rests on the scaling of a smaller table, which is observed and not proved",
    retried && `the rate is that of choice ${retried.attempts}, with --seed ${retried.seed}; the earlier ones missed`,
  ];
  return {
    ...setupCells(table),
    ...cells,
    ...{ items, load: decimals(items / n), slots_per_item: decimals(n / items, 6), failure_target: target },
    note: notes.filter(Boolean).join("; ") || null,
  };
}
