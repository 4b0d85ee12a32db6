// The rows of `size`.
import { anchorsOf } from "../../model/geometry.js";
import { canGiveUp } from "../../model/strategies.js";
import type { Layout } from "../../read/layout.js";
import { decimals } from "../../table/cells.js";
import { COMMON, COUNT, FRACTION, NUMBER, type RowOf } from "../../table/columns.js";
import { SETTING_COLUMNS, type SetupCells, setupCells, withSettings } from "../../table/setting-columns.js";
import type { Row } from "../../table/table.js";
import { whyNoProof } from "../failure/bounds.js";
import type { RowMethod } from "../failure/method-names.js";
import { RATE } from "../failure/rows.js";
import { quickerCalls } from "./advice.js";
import type { Route } from "./routes.js";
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

const ADDED = { buckets: { ...COUNT, spare: 3, label: "buckets" } } as const;

export type SizeRow = Omit<SetupCells, "n" | "t"> & { t: number | "n"; method: RowMethod } & RowOf<
    typeof OWN & typeof ADDED,
    "failure_target"
  >;

export const COLUMNS = withSettings(OWN, { edition: 2, without: ["n"], added: ADDED });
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

function whyUnmet({ scale: { request, mostSlots }, method }: Route): string {
  const noProof = method === "bound" && whyNoProof(request);
  if (noProof) return `there is no bound, since ${noProof}`;
  const meets = { bound: "is proved to meet", rare: "could be shown to meet", formula: "meets", trials: "meets" }[
    method
  ];
  const instead = method === "rare" ? quickerCalls(request) : "";
  return `no table of up to 2^${Math.log2(mostSlots)} slots ${meets} the target; ${remedies(request)}${instead}`;
}

/** What was asked, with empty cells for what is sought. */
export function requestCells(request: Request): Row {
  const { items = null, t, n, target } = request;
  const sizes = { t: t === Infinity ? "n" : t, n: n === Infinity ? null : n, items };
  return { ...setupCells(request), ...sizes, failure_target: target };
}

export function unmetRow(route: Route): Row {
  return { ...requestCells(route.scale.request), method: route.method, note: whyUnmet(route) };
}

export function sizeRow({ target }: Request, { table, cells, notes }: Found): Row {
  const { items, n } = table;
  return {
    ...setupCells(table),
    ...cells,
    ...{ items, load: decimals(items / n), slots_per_item: decimals(n / items, 6), failure_target: target },
    note: notes.join("; ") || null,
    buckets: anchorsOf(table),
  };
}
