// The rows of `filter`, and the few columns that a person gets.

import { RATE_COLUMNS } from "../../failure/methods/cells.js";
import type { MethodName } from "../../failure/methods/names.js";
import { atMost, type BriefColumn, briefOf } from "../../failure/sizing/brief.js";
import { CALL, openCells, sizedCells } from "../../failure/sizing/cells.js";
import type { Sized } from "../../failure/sizing/method-search.js";
import { buildOf } from "../../libraries/builds.js";
import type { Chain } from "../../libraries/redis/chain.js";
import { bloomBitsPerItem, falseDuplicates, falsePositiveRate } from "../../math/theory/false-positives.js";
import type { LoadedTable } from "../../model/geometry.js";
import type { Layout } from "../../results/read/layout.js";
import { decimals, significant } from "../../results/rows/cells.js";
import { COMMON, COUNT, type Columns, FRACTION, NUMBER, type RowOf, TEXT } from "../../results/rows/columns.js";
import { varies } from "../../results/rows/grouping.js";
import type { OutputTable, Row } from "../../results/rows/output-table.js";
import { type SetupCells, withSettings } from "../../results/rows/setting-columns.js";
import { byteSize, chance, grouped, percent } from "../../support/wording.js";
import { bytesOf, type FilterSpec, packedBytes } from "./spec.js";

/** A described filter has no rate of overflow, and no chain of sub-filters, until their trials are in. */
export type KnownFilter = { table: LoadedTable; chain?: Chain } & Partial<Sized>;

const OWN = {
  items: COMMON.items,
  buckets: { ...COUNT, label: "buckets" },
  // With a stash, a tiny filter can hold more items than it has slots.
  load: { ...COMMON.load, type: "number", places: 5 },
  bytes: { ...COUNT, label: "bytes" },
  bits_per_item: { ...NUMBER, places: 2, label: "bits per item" },
  false_positive_rate: { ...FRACTION, label: "false-positive rate" },
  false_duplicates: { ...NUMBER, label: "new keys taken for duplicates" },
  bloom_bits_per_item: { ...NUMBER, places: 2, label: "bits per item of a Bloom filter" },
  failure_target: { ...FRACTION, folds: true, label: "chance of overflow allowed" },
  failure_rate: RATE_COLUMNS.failure_rate,
  failure_ci_high: RATE_COLUMNS.failure_ci_high,
  method: RATE_COLUMNS.method,
  note: COMMON.note,
  false_positive_target: { ...FRACTION, folds: true, label: "false-positive rate allowed" },
  semi_sorted: { ...COUNT, folds: true },
  trials: COMMON.trials,
} as const;

const CHAIN = {
  expansion: { ...COUNT, folds: true, label: "expansion" },
  sub_filters: { ...NUMBER, label: "sub-filters" },
  info_size: { ...NUMBER, label: "bytes, as CF.INFO gives them" },
  items_stored: { ...NUMBER, label: "items stored" },
} as const;

export type FilterRow = Omit<SetupCells, "n" | "t"> & {
  n: number | null;
  t: number | "n";
  method: MethodName | null;
} & Omit<RowOf<typeof OWN, "failure_target" | "semi_sorted" | "note">, "method"> &
  Partial<RowOf<typeof CALL & typeof CHAIN>>;

type ColumnName = keyof typeof OWN | keyof typeof CHAIN;
/** These cells need the trials that measure the chance of overflow. */
export const OVERFLOW_CELLS: ColumnName[] = ["failure_rate", "failure_ci_high", "method", "note", "trials"];
/** These need the trials that grow a filter's chain of sub-filters. */
export const CHAIN_CELLS: ColumnName[] = [
  "sub_filters",
  "info_size",
  "items_stored",
  "false_positive_rate",
  "false_duplicates",
  "bloom_bits_per_item",
];

const USUAL_COLUMNS = withSettings(OWN, { edition: 3 });
export const COLUMNS: Columns = { ...USUAL_COLUMNS, ...CALL, ...CHAIN };
export const LAYOUTS: Layout[] = [
  { command: "filter", columns: COLUMNS, marks: ["false_positive_rate"], rank: 2, required: ["t"] },
];

export function columnsFor(library: string | undefined): Columns {
  return { ...USUAL_COLUMNS, ...(library && CALL), ...(library === "redisbloom" && CHAIN) };
}

/** The cells that say what was asked. A specification with no answer gets only these. */
export function specCells({ setup, items, falsePositive, target, isSemiSorted, expansion }: FilterSpec): Row {
  return {
    ...openCells({ ...setup, items }),
    failure_target: target,
    false_positive_target: falsePositive ?? null,
    semi_sorted: Number(isSemiSorted),
    expansion: expansion ?? null,
  };
}

export function buildFor(
  { library, isSemiSorted, expansion, rules }: FilterSpec,
  table: LoadedTable,
): ReturnType<typeof buildOf> {
  return buildOf(library, { ...table, isSemiSorted, expansion, isPowerOfTwo: rules.isPowerOfTwo });
}

export function filterRow(spec: FilterSpec, known: KnownFilter): Row {
  const { table, chain } = known;
  const [{ items }, bytes, rate] = [table, bytesOf(table, spec), chain?.falsePositiveRate ?? falsePositiveRate(table)];
  // Sub-filters of equal size mistake the same keys for duplicates as one table would.
  const isAsOneTable = !chain || chain.grown === 0 || (spec.expansion === 1 && chain.refusing === 0);
  return {
    ...specCells(spec),
    ...sizedCells(known),
    bytes,
    bits_per_item: decimals((8 * bytes) / items, 4),
    false_positive_rate: significant(rate, 7),
    false_duplicates: isAsOneTable ? significant(falseDuplicates(table), 7) : null,
    bloom_bits_per_item: decimals(bloomBitsPerItem(rate), 4),
    call: buildFor(spec, table).call ?? null,
    ...(chain && {
      sub_filters: decimals(chain.subFilters, 4),
      info_size: decimals(chain.infoSize, 1),
      items_stored: decimals(chain.stored, 1),
    }),
  };
}

function bloomSize(bitsPerItem: number, { items }: Row): string {
  return byteSize(packedBytes(Number(items), bitsPerItem));
}

const BRIEF: BriefColumn[] = [
  ["bits/slot", "fingerprint", String],
  ["buckets", "buckets", grouped, 3],
  ["load", "load", percent, 2],
  ["size", "bytes", byteSize],
  ["bits/item", "bits_per_item", (bits) => bits.toFixed(2), 4],
  ["false pos.", "false_positive_rate", chance],
  ["overflow", "failure_ci_high", atMost],
  ["Bloom", "bloom_bits_per_item", bloomSize, 1],
];

/** The columns of a growing filter, which are headed in Redis's own words. */
const CHAIN_BRIEF: BriefColumn[] = [
  ["capacity", "n", grouped],
  ["sub-filters", "sub_filters", (count) => `${Number(count.toFixed(2))}`],
  ["CF.INFO size", "info_size", grouped],
  ["stored", "items_stored", grouped, 2],
  ["false pos.", "false_positive_rate", chance],
  ["Bloom", "bloom_bits_per_item", bloomSize, 1],
];

export function briefTable(rows: Row[], targets: string[]): OutputTable {
  const typed = rows.map((row, index) => ({ ...row, target: targets[index] }));
  if (rows.every(({ expansion }) => expansion !== null))
    return briefOf(typed, ["variant", "strategy", "n", "fingerprint"], { expansion: CHAIN.expansion }, CHAIN_BRIEF);
  const asked = {
    ...(rows.some((row) => row.semi_sorted === 1) && { semi_sorted: OWN.semi_sorted }),
    ...(varies(rows, "failure_target") && { target: TEXT }),
    method: { ...OWN.method, spare: 1 },
  };
  return briefOf(typed, ["n", "fingerprint"], asked, BRIEF);
}
