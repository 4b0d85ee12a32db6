// The hazard is the chance that the next insert gives up. Summed over a fill, it is the expected number that do.
// This file says for which tables it can be measured, and on which smaller table.
import { FURTHEST } from "../engine/probed-table.js";
import { anchorsOf, fewestBits, type Geometry, isGraph, roundedDown } from "../model/geometry.js";
import type { Setup } from "../model/settings.js";
import type { Shape } from "../model/shape.js";
import { STRATEGIES } from "../model/strategies.js";
import { whyNot } from "../theory/scope.js";

/** The sum over n hardly changes past this size, and smaller tables overstate it. */
export const LARGEST_PROBED = 2 ** 18;
/** A walk's time and its undo log grow with its kicks. */
const MOST_KICKS = 10_000;
/** With fewer, witnesses of many fingerprints count, which are not calculated. */
const FEWEST = { bits: 6, fingerprints: 31 };

/** The fewest bits in a slot of a filter whose rate can be estimated. */
export function fewestProbedBits(shape: Shape): number {
  return Math.max(FEWEST.bits, fewestBits(shape, FEWEST.fingerprints));
}

/** For a table with a limit: what the method does not cover, or undefined if it holds. */
export function whyNoHazard(setup: Setup): string | undefined {
  const { k, strategy, maxKicks, maxProbes, fingerprint } = setup;
  if (maxKicks === null || maxProbes !== null) return maxProbes === null ? whyNot("estimate", setup) : "a probe limit";
  if (!STRATEGIES[strategy].hasHazard) return strategy;
  // A walk that makes no random choice cannot be split.
  if (strategy === "next-bucket" && k === 1) return "next-bucket with k=1";
  if (isGraph(setup)) return "a kick limit with d=2 and k=1";
  const mostKicks = strategy === "bfs" ? FURTHEST : MOST_KICKS;
  if (maxKicks > mostKicks) return `${strategy} with over ${mostKicks} kicks`;
  const fewest = fewestProbedBits(setup);
  if (fingerprint !== undefined && fingerprint < fewest) return `a fingerprint of under ${fewest} bits`;
  return whyNot("estimate", idealTwin(setup));
}

/** The same table with random buckets, and inserts that never give up. */
export function idealTwin<Table extends Setup>(table: Table): Table {
  return { ...table, strategy: "exact", maxKicks: null, fingerprint: undefined };
}

/** A filter finds its second anchor in one way if the anchors number a power of two, and in another if not. */
function withSameAddressing(probed: Geometry, real: Geometry): Geometry {
  const { t, n } = probed;
  const [isPowerOfTwo, isOwn] = [real, probed].map((table) => Math.log2(anchorsOf(table)) % 1 === 0);
  if (isPowerOfTwo === isOwn) return probed;
  if (t < n) return { ...probed, n: isPowerOfTwo ? t * 2 ** Math.floor(Math.log2(n / t)) : n - t };
  const slots = isPowerOfTwo ? 2 * n - anchorsOf(probed) : n - 1;
  return { ...probed, t: slots, n: slots };
}

/** The table that is filled in place of a larger one. */
export function probedGeometry<Table extends Geometry>(table: Table): Table {
  const { variant, d, k, t, n, fingerprint } = table;
  if (n <= LARGEST_PROBED) return table;
  // A smaller page can only overstate, and a table of several keeps at least four for each bucket of an item.
  const page =
    variant === "disjoint" ? k : t === n ? LARGEST_PROBED : Math.min(t, Math.floor(LARGEST_PROBED / (4 * d)));
  const probed = roundedDown({ ...table, t: page, n: LARGEST_PROBED });
  return { ...table, ...(fingerprint === undefined ? probed : withSameAddressing(probed, table)) };
}
