// The rows of `size`.

import { RATE_COLUMNS } from "../../failure/methods/cells.js";
import type { MethodName } from "../../failure/methods/names.js";
import { whyUnmet } from "../../failure/sizing/advice.js";
import { CALL, openCells, retryNotes, sizedCells } from "../../failure/sizing/cells.js";
import type { Sized } from "../../failure/sizing/method-search.js";
import { buildOf } from "../../libraries/builds.js";
import type { Layout } from "../../results/read/layout.js";
import { decimals } from "../../results/rows/cells.js";
import { COMMON, COUNT, type Columns, FRACTION, NUMBER, type RowOf } from "../../results/rows/columns.js";
import type { Row } from "../../results/rows/output-table.js";
import { SETTING_COLUMNS, type SetupCells, withSettings } from "../../results/rows/setting-columns.js";
import type { SizeFlags, SizeRequest } from "./request.js";

const OWN = {
  items: { ...COMMON.items, folds: true },
  n: { type: "count", least: 1, label: SETTING_COLUMNS.n.label },
  // With a stash, a tiny table can hold more items than it has slots.
  load: { ...COMMON.load, type: "number", places: 5 },
  slots_per_item: { ...NUMBER, places: 4, label: "slots per item", spare: 8 },
  failure_target: { ...FRACTION, folds: true, label: "failure rate allowed" },
  failure_rate: { ...RATE_COLUMNS.failure_rate, spare: 7 },
  failure_ci_high: RATE_COLUMNS.failure_ci_high,
  failure_bound: { ...RATE_COLUMNS.failure_bound, spare: 9 },
  bits: { ...RATE_COLUMNS.bits, spare: 10 },
  method: RATE_COLUMNS.method,
  note: COMMON.note,
  trials: { ...COMMON.trials, spare: 2 },
} as const;

const ADDED = { buckets: { ...COUNT, spare: 3, label: "buckets" } } as const;

const MEMORY = { bytes: { ...COUNT, label: "bytes" } } as const;
const COSTS = {
  insert_probes: { ...NUMBER, label: "probes per insert" },
  insert_kicks: { ...NUMBER, label: "kicks per insert" },
  lookup_pages: { ...NUMBER, label: "pages per look-up" },
} as const;

export type SizeRow = Omit<SetupCells, "n" | "t"> & { t: number | "n"; method: MethodName } & RowOf<
    typeof OWN & typeof ADDED,
    "failure_target"
  > &
  Partial<RowOf<typeof MEMORY & typeof COSTS & typeof CALL>>;

const USUAL_COLUMNS = withSettings(OWN, { edition: 2, without: ["n"], added: ADDED });
export const COLUMNS: Columns = { ...USUAL_COLUMNS, ...MEMORY, ...COSTS, ...CALL };
export const LAYOUTS: Layout[] = [
  { command: "size", columns: COLUMNS, marks: ["slots_per_item"], rank: 1, required: ["t", "failure_target"] },
];

export function columnsFor({ entryBytes, costs, like }: SizeFlags): Columns {
  return { ...USUAL_COLUMNS, ...(entryBytes !== undefined && MEMORY), ...(costs && COSTS), ...(like && CALL) };
}

export function unmetRow(request: SizeRequest): Row {
  const { method, note } = whyUnmet(request, request.typedTarget);
  return { ...openCells(request.range.open), failure_target: request.target, method: method.name, note };
}

export function buildForRequest({ library, isPowerOfTwo }: SizeRequest, { table }: Sized): ReturnType<typeof buildOf> {
  return buildOf(library, { ...table, isPowerOfTwo });
}

export function sizeRow(request: SizeRequest, sized: Sized, notes: string[] = []): Row {
  const { target, entryBytes } = request;
  const { items, n } = sized.table;
  const { call = null, notes: onBuild } = buildForRequest(request, sized);
  return {
    ...sizedCells(sized),
    slots_per_item: decimals(n / items, 6),
    failure_target: target,
    call,
    note: [...notes, ...onBuild, ...sized.rate.notes, ...retryNotes(sized)].join("; ") || null,
    ...(entryBytes && { bytes: n * entryBytes }),
  };
}
