// The rows of `filter`, and the few columns that a person gets.
import { anchorsOf } from "../../model/geometry.js";
import { columnOf, SETTING_NAMES } from "../../model/settings.js";
import { byteSize, chance, grouped, percent } from "../../model/wording.js";
import type { Layout } from "../../read/layout.js";
import { decimals, roundedUp, significant } from "../../table/cells.js";
import { COMMON, COUNT, type Columns, FRACTION, NUMBER, type RowOf } from "../../table/columns.js";
import { varies } from "../../table/grouping.js";
import {
  isAtDefault,
  SETTING_COLUMNS,
  type SetupCells,
  setupCells,
  withSettings,
} from "../../table/setting-columns.js";
import { numberIn, type Row, type Table } from "../../table/table.js";
import { bloomBitsPerItem, falseDuplicates, falsePositiveRate } from "../../theory/false-positives.js";
import type { RowMethod } from "../failure/method-names.js";
import { RATE } from "../failure/rows.js";
import { requestCells } from "../size/rows.js";
import type { Found } from "../size/search.js";
import { bytesOf, packedBytes, type Wish } from "./wish.js";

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
  failure_rate: RATE.failure_rate,
  failure_ci_high: RATE.failure_ci_high,
  method: RATE.method,
  note: COMMON.note,
  false_positive_target: { ...FRACTION, folds: true, label: "false-positive rate allowed" },
  semi_sorted: { ...COUNT, folds: true },
  trials: COMMON.trials,
} as const;

export type FilterRow = Omit<SetupCells, "n" | "t"> & {
  n: number | null;
  t: number | "n";
  method: RowMethod | null;
} & Omit<RowOf<typeof OWN, "failure_target" | "semi_sorted" | "note">, "method">;

export const COLUMNS = withSettings(OWN, { edition: 3 });
export const LAYOUTS: Layout[] = [
  { command: "filter", columns: COLUMNS, marks: ["false_positive_rate"], rank: 2, required: ["t"] },
];

/** What was asked, which is all that a wish with no answer gets. */
export function wishCells({ setup, items, falsePositive, target, isSemiSorted }: Wish): Row {
  return {
    ...requestCells({ ...setup, items, target }),
    false_positive_target: falsePositive ?? null,
    semi_sorted: Number(isSemiSorted),
  };
}

export function filterRow(wish: Wish, { table, cells }: Found): Row {
  const [{ items, n }, bytes, rate] = [table, bytesOf(table, wish), falsePositiveRate(table)];
  return {
    ...wishCells(wish),
    ...setupCells(table),
    ...cells,
    ...{ items, buckets: anchorsOf(table), load: decimals(items / n), bytes },
    bits_per_item: decimals((8 * bytes) / items, 4),
    false_positive_rate: significant(rate, 7),
    false_duplicates: significant(falseDuplicates(table), 7),
    bloom_bits_per_item: decimals(bloomBitsPerItem(rate), 4),
  };
}

/** A heading for people, the column that it shows, how, and in which turn a narrow terminal does without it. */
const BRIEF: [heading: string, column: string, spell: (value: number, row: Row) => string, spare?: number][] = [
  ["bits/slot", "fingerprint", String],
  ["buckets", "buckets", grouped, 3],
  ["load", "load", percent, 2],
  ["size", "bytes", byteSize],
  ["bits/item", "bits_per_item", (bits) => bits.toFixed(2), 4],
  ["false pos.", "false_positive_rate", chance],
  ["overflow", "failure_ci_high", (high) => `≤ ${chance(roundedUp(high, 2))}`],
  ["Bloom", "bloom_bits_per_item", (bits, { items }) => byteSize(packedBytes(Number(items), bits)), 1],
];

/** The settings that tell a person something: those of any filter, and the others where they are set. */
function tellingColumns(rows: Row[]): string[] {
  const isPaged = ({ variant }: Row): boolean => variant !== "disjoint";
  const own: Record<string, boolean> = { variant: true, k: true, t: rows.some(isPaged), n: false, fingerprint: false };
  const settings = SETTING_NAMES.filter((name) => own[name] ?? rows.some((row) => !isAtDefault(row, name)));
  const sorted = rows.some((row) => row.semi_sorted === 1) ? ["semi_sorted"] : [];
  return [...settings.map(columnOf), ...sorted, ...["failure_target"].filter((name) => varies(rows, name)), "method"];
}

export function briefTable(rows: Row[]): Table {
  const columns: Columns = {
    ...Object.fromEntries(tellingColumns(rows).map((name) => [name, { ...COLUMNS[name], folds: true }])),
    ...(varies(rows, "variant") && { k: { ...SETTING_COLUMNS.k, folds: true }, method: { ...RATE.method, spare: 1 } }),
    items: { ...COUNT, folds: true },
    ...Object.fromEntries(BRIEF.map(([heading, , , spare]) => [heading, { ...NUMBER, spare }])),
  };
  const spelt = rows.map((row) => {
    const cells = BRIEF.map(([heading, column, spell]) => {
      const value = numberIn(row, column);
      return [heading, value === undefined ? null : spell(value, row)];
    });
    const items = row.items === null ? null : grouped(Number(row.items));
    return { ...row, t: row.t === row.n ? "n" : row.t, items, ...Object.fromEntries(cells) };
  });
  return { columns, rows: spelt };
}
