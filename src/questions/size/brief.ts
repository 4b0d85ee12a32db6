// What a terminal shows of `size`: the answer in a sentence, and a few columns in plain words.

import type { MethodName } from "../../failure/methods/names.js";
import { METHOD_WORDS } from "../../failure/methods/names.js";
import { atMost, type BriefColumn, briefOf } from "../../failure/sizing/brief.js";
import type { Cell } from "../../results/rows/cells.js";
import { TEXT } from "../../results/rows/columns.js";
import { varies } from "../../results/rows/grouping.js";
import { numberIn, type OutputTable, type Row } from "../../results/rows/output-table.js";
import { groupBy, smallest } from "../../support/collections.js";
import { byteSize, counted, grouped, percent } from "../../support/wording.js";
import type { SizeRequest } from "./request.js";

/** A user who types a target as 2^-40 thinks in bits, and gets the rate in that form. It is rounded to the safe side. */
function rateAsTyped(rate: number, { target }: Row): string {
  return isInBits(target) && rate > 0 ? `≤ 2^-${Math.floor(-10 * Math.log2(rate) + 1e-9) / 10}` : atMost(rate);
}

function isInBits(target: Cell): boolean {
  return /^2\s*(\^|\*\*)/.test(`${target}`);
}

const SHOWN: BriefColumn[] = [
  ["slots", "n", grouped],
  ["per item", "per_item", (slots) => slots.toFixed(3), 4],
  ["buckets", "buckets", grouped, 1],
  ["load", "load", percent, 3],
  ["memory", "bytes", (bytes, row) => `${row.isSmallest ? "* " : ""}${byteSize(bytes)}`],
  ["probes", "insert_probes", (probes) => (probes < 100 ? probes.toFixed(1) : grouped(probes))],
  ["kicks", "insert_kicks", (kicks) => kicks.toFixed(1), 4],
  ["pages", "lookup_pages", (pages) => pages.toFixed(2)],
  ["fails", "upper_end", rateAsTyped, 5],
];

/** Marks the smallest of the rows for the same items and target, if there are several. */
function markSmallest(rows: Row[]): void {
  for (const rivals of groupBy(rows, ({ items, failure_target }) => `${items} ${failure_target}`)) {
    const least = smallest(rivals.flatMap((row) => (row.load === undefined ? [] : (numberIn(row, "bytes") ?? []))));
    for (const row of rivals.length > 1 ? rivals : []) row.isSmallest = Number(row.bytes === least);
  }
}

function leadOf(rows: Row[], { range }: SizeRequest): string {
  const [row] = rows;
  if (rows.length > 1) {
    const hasCosts = rows.some((each) => each.lookup_pages);
    return [
      rows.some((each) => each.isSmallest) && "* marks the smallest.",
      hasCosts && "Probes and kicks are per insert, and pages per look-up.",
    ]
      .filter(Boolean)
      .join(" ");
  }
  if (row.load === undefined) return "";
  const [items, slots] = [counted(Number(row.items), "item"), counted(Number(row.n), "slot")];
  const verb = (count: unknown, word: string): string => (count === 1 ? `${word}s` : word);
  const answer =
    range.seeks === "slots"
      ? `${items} ${verb(row.items, "need")} ${slots}`
      : `${slots} ${verb(row.n, "hold")} ${items}`;
  return `${answer}, for a failure rate of at most ${row.target}.`;
}

export function briefTable(given: Row[], requests: SizeRequest[]): OutputTable {
  const rows: Row[] = given.map((row, index) => ({
    ...row,
    target: requests[index].typedTarget,
    // Private set intersection has bins of one slot and a target in bits, and quotes a size in bins per item.
    ...((row.k === 1 || isInBits(requests[index].typedTarget)) && { per_item: row.slots_per_item ?? null }),
    ...(row.k === 1 && { buckets: null }),
    upper_end: row.failure_ci_high ?? row.failure_bound ?? null,
    basis: row.load === undefined ? null : METHOD_WORDS[row.method as MethodName],
  }));
  markSmallest(rows);
  const brief = briefOf(rows, ["n"], { target: { ...TEXT, folds: true } }, SHOWN);
  const basis = { ...TEXT, ...(rows.length > 1 && (varies(rows, "basis") ? { spare: 2 } : { folds: true as const })) };
  return { ...brief, columns: { ...brief.columns, basis }, lead: leadOf(rows, requests[0]) };
}
