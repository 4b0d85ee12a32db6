// The notes that go with a row of `filter`.

import { fewestEstimatedBits } from "../../failure/hazard/scope.js";
import { COUNTING } from "../../failure/methods/counting.js";
import type { Chain } from "../../libraries/redis/chain.js";
import { MOST_SUB_FILTERS } from "../../libraries/redis/growth.js";
import { bloomBitsPerItem, falseDuplicates, falsePositiveRate } from "../../math/theory/false-positives.js";
import { fingerprintWitnesses } from "../../math/theory/fingerprint-witnesses.js";
import { limit } from "../../math/theory/limit.js";
import { hasPowerOfTwoAnchors, type LoadedTable, shapeOf } from "../../model/geometry.js";
import { MOST_DRAWN_BITS } from "../../model/settings.js";
import { roundedUp } from "../../results/rows/cells.js";
import { abridge, byteSize, chance, counted, grouped, percent } from "../../support/wording.js";
import { bitsAllowed } from "./reach.js";
import { buildFor, type KnownFilter } from "./rows.js";
import { bytesOf, type FilterSpec, hasSize, isDescribed, packedBytes } from "./spec.js";

/** With the usual kicks a filter reaches the share `usual` of its limit. A load below the share `light` gets a note. */
const OF_LIMIT = { usual: 0.97, light: 0.92 };
/** If false positives or witnesses take up this share of their target, they are what holds the load down. */
const BINDING = { rate: 0.99, witnesses: 0.2 };

function whyLight(spec: FilterSpec, table: LoadedTable): string | undefined {
  const { items, n, k } = table;
  const [load, usual] = [items / n, OF_LIMIT.usual * limit(shapeOf(table)).value];
  const isFixed = spec.items !== undefined && hasSize(spec);
  if (load > (usual * OF_LIMIT.light) / OF_LIMIT.usual || isFixed || items <= k) return undefined;
  // The note names what the next fuller filter would run into. With a power of two of buckets, that is twice as full.
  const isDoubled = spec.rules.isPowerOfTwo && spec.items !== undefined;
  const fuller = { ...table, items: isDoubled ? 2 * items : items + 1 };
  const allowed = spec.falsePositive ?? Infinity;
  if (isDoubled && 2 * load > usual) {
    const reachable = Math.min(usual, (load * allowed) / falsePositiveRate(table));
    const waste = byteSize(bytesOf(table, spec) * (1 - load / reachable));
    const doubled = hasPowerOfTwoAnchors(table) ? "buckets" : "pages";
    if (load < OF_LIMIT.light * reachable)
      return `with a power of two of ${doubled} it is only ${percent(load)} full, which wastes up to about ${waste}`;
  }
  const held = `the load is held to ${percent(load)}`;
  if (falsePositiveRate(fuller) > BINDING.rate * allowed) return `${held} to reach the rate`;
  const hasFewBits = fingerprintWitnesses(fuller) > BINDING.witnesses * spec.target;
  return hasFewBits
    ? `${held}, since with ${table.fingerprint} bits too many keys would share their buckets`
    : undefined;
}

function whyMoreBits(spec: FilterSpec, table: LoadedTable): string | undefined {
  const { falsePositive, setup, memory } = spec;
  if (falsePositive === undefined) {
    const isFree = setup.fingerprint === undefined && memory === undefined;
    return isFree
      ? `--n does not limit the bits, so it has ${table.fingerprint}; --memory or --fingerprint would`
      : undefined;
  }
  const needed = bitsAllowed(spec).find((bits) => falsePositiveRate({ ...table, fingerprint: bits }) <= falsePositive);
  if (needed === undefined || needed === table.fingerprint) return undefined;
  const why =
    table.fingerprint === fewestEstimatedBits(table)
      ? "the fewest whose overflow can be estimated"
      : "to keep it from overflowing";
  return `the rate needs only ${needed} bits, which were raised to ${table.fingerprint}, ${why}`;
}

function besideBloom(spec: FilterSpec, table: LoadedTable): string | undefined {
  const bytes = packedBytes(table.items, bloomBitsPerItem(falsePositiveRate(table)));
  if (bytes === 0 || bytes >= bytesOf(table, spec)) return undefined;
  return `a Bloom filter is smaller at this rate, with ${byteSize(bytes)}, but cannot delete`;
}

function onOverflow({ target, typedTarget }: FilterSpec, { table, rate }: KnownFilter): string | undefined {
  if (!rate)
    return `its chance of overflow is left empty: it cannot be estimated, and ${COUNTING.whyNot(table) ?? "only --trials would count it"}`;
  if (rate.value !== undefined && rate.value > target)
    return `it overflows in ${chance(rate.value)} of cases, where --failure allows ${typedTarget}`;
  if (rate.high > target)
    return `its chance of overflow is only known to be at most ${chance(roundedUp(rate.high, 2))}`;
  return undefined;
}

/** This note needs no trials, so the user can have it at once. */
export function falsePositiveNote(table: LoadedTable): string {
  const { items, n, fingerprint } = table;
  const filter = `${counted(items, "item")} in ${grouped(n)} slots of ${counted(Number(fingerprint), "bit")}`;
  const duplicates = Math.round(falseDuplicates(table));
  const refused =
    duplicates > 0 ? `, and an insert-if-absent would turn away about ${grouped(duplicates)} of them` : "";
  return `${filter} give ${chance(falsePositiveRate(table))} false positives${refused}`;
}

function onChain(
  { table, trials, stored, refusing, isScaled, falsePositiveRate: rate }: Chain,
  spec: FilterSpec,
): (string | false)[] {
  const { items, expansion } = table;
  const cause = expansion === 0 ? "it may not grow" : `it can have only ${MOST_SUB_FILTERS} sub-filters`;
  const which = refusing === trials ? "" : ` in ${chance(refusing / trials)} of cases`;
  const fix = `raise the capacity${expansion > 1 ? "" : " or --expansion"}`;
  return [
    refusing > 0 &&
      `Redis will refuse adds${which}, since ${cause}: it stores ${grouped(stored)} of ${counted(items, "item")}; ${fix}`,
    rate > (spec.falsePositive ?? 1) &&
      `its false positives are above the ${chance(Number(spec.falsePositive))} that was asked for`,
    isScaled &&
      "it is too large to count, so its sub-filters are estimated from smaller ones, with their hazard scaled",
  ];
}

/** `wasSought` is false if the chance of overflow was not asked for, or not waited for. */
export function filterNotes(spec: FilterSpec, known: KnownFilter, wasSought: boolean): string[] {
  const { table, rate, chain } = known;
  const isGrowing = !spec.isTargetBinding && spec.items !== undefined;
  const notes = [
    ...(chain ? onChain(chain, spec) : []),
    ...(isGrowing || chain?.refusing
      ? []
      : isDescribed(spec)
        ? [wasSought && onOverflow(spec, known)]
        : [whyMoreBits(spec, table), whyLight(spec, table)]),
    spec.expansion &&
      spec.items === undefined &&
      "these are the most items before it grows; give --items to see it grow",
    ...buildFor(spec, table).notes,
    !isGrowing && rate?.method === "tail" && "its chance of overflow is extrapolated from counts of fuller filters",
    rate?.advice,
    rate &&
      Number(table.fingerprint) > MOST_DRAWN_BITS &&
      `its inserts were simulated with ${MOST_DRAWN_BITS} bits, which can only overflow more`,
    spec.expansion === undefined && besideBloom(spec, table),
  ];
  return notes.filter((note) => typeof note === "string");
}

/** Gives each note once, and names its rows unless it holds for all of them. */
export function notesByRow(byRow: string[][]): string[] {
  const rowsOf = new Map<string, number[]>();
  for (const [index, notes] of byRow.entries())
    for (const note of notes) rowsOf.set(note, [...(rowsOf.get(note) ?? []), index + 1]);
  return [...rowsOf].map(([note, rows]) =>
    rows.length === byRow.length ? note : `${rows.length > 1 ? "rows" : "row"} ${abridge(rows)}: ${note}`,
  );
}
