// What matters about a filter beyond its figures.
import { fewestProbedBits } from "../../hazard/scope.js";
import { shapeOf } from "../../model/geometry.js";
import { abridge, byteSize, chance, counted, grouped, percent } from "../../model/wording.js";
import { roundedUp } from "../../table/cells.js";
import { numberIn } from "../../table/table.js";
import { bloomBitsPerItem, falseDuplicates, falsePositiveRate } from "../../theory/false-positives.js";
import { fingerprintWitnesses } from "../../theory/fingerprint-witnesses.js";
import { limit } from "../../theory/limit.js";
import type { Loaded } from "../failure/bounds.js";
import { SHARP_FROM } from "../size/choice.js";
import type { Found } from "../size/search.js";
import { whyNoTrial } from "./overflow.js";
import { bitsAllowed } from "./reach.js";
import { bytesOf, hasSize, isDescribed, MOST_BITS, packedBytes, type Wish } from "./wish.js";

/** With the usual kicks, a filter is filled to about this share of its limit. One below `light` is worth a word. */
const OF_LIMIT = { usual: 0.97, light: 0.92 };
/** A rate or a chance that is within this share of its target is what holds the load down. */
const BINDING = { rate: 0.99, witnesses: 0.2 };

function whyLight(wish: Wish, table: Loaded): string | undefined {
  const load = table.items / table.n;
  const share = load / limit(shapeOf(table)).value;
  const isFixed = wish.items !== undefined && hasSize(wish);
  if (share > OF_LIMIT.light || isFixed || table.items <= table.k) return undefined;
  const held = `the load is held to ${percent(load)}`;
  if (falsePositiveRate({ ...table, items: table.items + 1 }) > BINDING.rate * (wish.falsePositive ?? Infinity))
    return `${held} to reach the rate`;
  const hasFewBits = fingerprintWitnesses(table) > BINDING.witnesses * wish.target;
  if (hasFewBits) return `${held}, since with ${table.fingerprint} bits too many keys would share their buckets`;
  if (!wish.isPowerOfTwo || wish.items === undefined) return undefined;
  const waste = bytesOf(table, wish) * (1 - share / OF_LIMIT.usual);
  return `with a power of two of buckets it is only ${percent(load)} full, which wastes up to about ${byteSize(waste)}`;
}

function whyMoreBits(wish: Wish, table: Loaded): string | undefined {
  const { falsePositive, setup, memory } = wish;
  if (falsePositive === undefined) {
    const isFree = setup.fingerprint === undefined && memory === undefined;
    return isFree
      ? `--n does not limit the bits, so it has all ${MOST_BITS}; --memory or --fingerprint would`
      : undefined;
  }
  const needed = bitsAllowed(wish).find((bits) => falsePositiveRate({ ...table, fingerprint: bits }) <= falsePositive);
  if (needed === undefined || needed === table.fingerprint) return undefined;
  const why =
    table.fingerprint === fewestProbedBits(table)
      ? "the fewest whose overflow can be estimated"
      : "to keep it from overflowing";
  return `the rate needs only ${needed} bits, which were raised to ${table.fingerprint}, ${why}`;
}

function besideBloom(wish: Wish, table: Loaded): string | undefined {
  const bytes = packedBytes(table.items, bloomBitsPerItem(falsePositiveRate(table)));
  if (bytes === 0 || bytes >= bytesOf(table, wish)) return undefined;
  return `a Bloom filter is smaller at this rate, with ${byteSize(bytes)}, but cannot delete`;
}

function whyLoose({ table, cells }: Found): string | undefined {
  const isLoose = cells.method === "rare" && cells.failure_rate === null && table.items < SHARP_FROM;
  return isLoose
    ? "so small a filter has only an upper end for its overflow, and a fuller one may do; enough --trials would count it"
    : undefined;
}

function onOverflow({ target }: Wish, { table, cells }: Found): string | undefined {
  const [rate, high] = [numberIn(cells, "failure_rate"), numberIn(cells, "failure_ci_high")];
  if (high === undefined)
    return whyNoTrial(table)
      ? `its chance of overflow is left empty: it cannot be estimated, and ${whyNoTrial(table)}`
      : "its chance of overflow cannot be had quickly, and is left empty; --trials would count it";
  if (rate !== undefined && rate > target)
    return `it overflows in ${chance(rate)} of cases, where --failure allows ${chance(target)}`;
  if (high > target) return `its chance of overflow is only known to be at most ${chance(roundedUp(high, 2))}`;
  return undefined;
}

/** Known before any trial. */
export function falsePositiveNote(table: Loaded): string {
  const { items, n, fingerprint } = table;
  const filter = `${counted(items, "item")} in ${grouped(n)} slots of ${counted(Number(fingerprint), "bit")}`;
  const duplicates = Math.round(falseDuplicates(table));
  const refused =
    duplicates > 0 ? `, and an insert-if-absent would turn away about ${grouped(duplicates)} of them` : "";
  return `${filter} give ${chance(falsePositiveRate(table))} false positives${refused}`;
}

/** `wasSought` is false if the chance of overflow was not asked for, or not waited for. */
export function filterNotes(wish: Wish, found: Found, wasSought: boolean): string[] {
  const { table } = found;
  const notes = isDescribed(wish)
    ? [wasSought ? onOverflow(wish, found) : undefined]
    : [whyMoreBits(wish, table), whyLight(wish, table), whyLoose(found)];
  const repeated = `one key inserted more than ${2 * table.k + table.stash} times cannot fit, however empty the filter is`;
  return [...notes, besideBloom(wish, table), repeated].filter((note) => note !== undefined);
}

/** Each note once, with its rows unless it holds for all. */
export function notesByRow(byRow: string[][]): string[] {
  const rowsOf = new Map<string, number[]>();
  for (const [index, notes] of byRow.entries())
    for (const note of notes) rowsOf.set(note, [...(rowsOf.get(note) ?? []), index + 1]);
  return [...rowsOf].map(([note, rows]) =>
    rows.length === byRow.length ? note : `${rows.length > 1 ? "rows" : "row"} ${abridge(rows)}: ${note}`,
  );
}
