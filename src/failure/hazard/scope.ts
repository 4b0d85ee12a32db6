// The hazard is the chance that the next insert gives up. Summed over a fill, it is the expected number that do.
// This file says for which tables it can be measured, and on which smaller table.

import { whyNot } from "../../math/theory/scope.js";
import {
  anchorsOf,
  fewestBits,
  type Geometry,
  hasPowerOfTwoAnchors,
  isGraph,
  roundedDown,
} from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import type { Shape } from "../../model/shape.js";
import { isSearch, strategyTraits } from "../../model/strategies.js";
import { isAligned } from "../../model/variants.js";
import { FURTHEST } from "../../simulation/engine/hazard-table.js";

/**
 * The hazard is read in a table of at most this size. Its sum per slot hardly changes past it, and smaller tables
 * overstate it.
 */
export const LARGEST_READ = 2 ** 18;
/** A search reads no smaller stand-in than this, since the hazard would vary too much from table to table. */
export const SMALLEST_READ = { slots: 2 ** 11, items: 1750 };
/** The hazard is not read for longer walks, since a walk's time and its undo log grow with its kicks. */
const MOST_KICKS = 10_000;
/**
 * A filter needs these many bits and fingerprints. With fewer, witnesses of several fingerprints matter, and they are
 * not calculated.
 */
const FEWEST = { bits: 6, fingerprints: 31 };

/** The fields by which a search has a table's hazard read in another way than `failure` reads it. */
export interface HowToRead {
  /** This asks for the sums under every smaller kick limit too. */
  reads?: "every limit";
  /** These ask for a stand-in of this size and load, whose trials are the same whichever table it stands for. */
  readSlots?: number;
  readLoad?: number;
}

/** The fewest bits in a slot of a filter whose rate can be estimated. */
export function fewestEstimatedBits(shape: Shape): number {
  return Math.max(FEWEST.bits, fewestBits(shape, FEWEST.fingerprints));
}

/** Says what the method does not cover in a table, or returns undefined if it holds. */
export function whyNoHazard(setup: Setup): string | undefined {
  const { k, strategy, maxKicks, maxProbes, fingerprint } = setup;
  if (maxProbes !== null) return "a probe limit";
  if (maxKicks === null) return "inserts that never give up";
  const leastK = strategyTraits(strategy).estimates?.hazardFromK;
  if (!leastK) return strategy;
  if (k < leastK) return `${strategy} with k=${k}`;
  if (isGraph(setup)) return "a kick limit with d=2 and k=1";
  const mostKicks = isSearch(strategy) ? FURTHEST : MOST_KICKS;
  if (maxKicks > mostKicks) return `${strategy} with over ${mostKicks} kicks`;
  const fewest = fewestEstimatedBits(setup);
  if (fingerprint !== undefined && fingerprint < fewest) return `a fingerprint of under ${fewest} bits`;
  return whyNot("estimate", idealTwin(setup));
}

/** The same table with random buckets, and inserts that never give up. */
export function idealTwin<Table extends Setup>(table: Table): Table {
  return { ...table, strategy: "exact", maxKicks: null, maxProbes: null, fingerprint: undefined };
}

/** A filter finds its second anchor in one way if the anchors number a power of two, and in another if not. */
export function withSameAddressing(smaller: Geometry, real: Geometry): Geometry {
  const { t, n } = smaller;
  const [isPowerOfTwo, isOwn] = [real, smaller].map(hasPowerOfTwoAnchors);
  if (isPowerOfTwo === isOwn) return smaller;
  if (t < n) return { ...smaller, n: isPowerOfTwo ? t * 2 ** Math.floor(Math.log2(n / t)) : n - t };
  const slots = isPowerOfTwo ? 2 ** Math.floor(Math.log2(n)) + n - anchorsOf(smaller) : n - 1;
  return { ...smaller, t: slots, n: slots };
}

/** The table of at most `slots` slots that is filled in place of a larger one. */
export function standInGeometry<Table extends Geometry>(table: Table, slots = LARGEST_READ): Table {
  return table.n <= slots ? table : shrunkTo(table, slots);
}

/** The result depends on the table's own size only through a filter's addressing. */
export function shrunkTo<Table extends Geometry>(table: Table, slots: number): Table {
  const { variant, d, k, t, n, fingerprint } = table;
  // A smaller page can only overstate the rate. A table of several pages keeps at least four for each of an item's
  // buckets.
  const page = isAligned({ variant }) ? k : t === n ? slots : Math.min(t, Math.max(k, Math.floor(slots / (4 * d))));
  const smaller = roundedDown({ ...table, t: page, n: slots });
  return { ...table, ...(fingerprint === undefined ? smaller : withSameAddressing(smaller, table)) };
}
