// The hazard of bfs with a kick limit. If a share q of the buckets is far from every vacancy, an insert gives up with
// chance q^d. Where too few far buckets are seen, the table is filled on until there are many, and q is traced back.

import { fingerprintsOf, type Geometry } from "../../model/geometry.js";
import type { HazardTable } from "../../simulation/engine/hazard-table.js";
import { smallest, sum } from "../../support/collections.js";
import { type HazardReading, LEAST_HAZARD, summedHazard } from "./sum.js";

/** A reading samples this many buckets for each k slots. */
const SAMPLES = 4;
/** Fewer far samples than this give no estimate. */
const FEWEST_SEEN = 12;
/** This many far samples could have been missed by chance, and are added to a count for an upper end. */
const UNSEEN = 2 * SAMPLES;
/**
 * The fill goes on until `samples` of the samples are far, or `share` of them. q is traced back from where it was RISE
 * times less.
 */
const MANY = { samples: 4000, share: 1 / 8 };
const RISE = 8;
/** The fill goes on in steps of this share of the distance to the limit. A thorough reading has more to do at each. */
const STEP = { usual: 1 / 20, thorough: 1 / 10 };
/** Far buckets come in clusters of up to about this many, which raises the mean of q^d in a small table. */
const CLUSTER = 4;
/** With each kick, q is assumed to fall by at most this power, however many buckets an item has. */
const MOST_POWER = 3;

/**
 * Far buckets can appear so suddenly that the traced sum differs by many powers of ten from table to table, and so has
 * no interval. Each gentler line is an upper end too. These are the slopes of ln hazard by load, in units of √n, and
 * a table's crowding has a standard deviation of about 0.3 in those units.
 */
const GENTLE_SLOPES = [5, 3, 1.5];

export interface SearchFill {
  /** Read every smaller kick limit and the gentle lines, and not just the halvings of the limit. */
  isThorough?: boolean;
  table: HazardTable;
  geometry: Geometry;
  /** The numbers of items at which to read the hazard, and how many more items would reach the limit. */
  points: number[];
  distance: number;
  /** The slots of the table that this one stands for. */
  realSlots: number;
  fillTo(items: number): boolean;
}

/**
 * The hazard if `share` of the buckets are far. With a fingerprint, an item's buckets are neighbours with a chance of
 * about 2k over the fingerprints, and are then often far together.
 */
function hazardAt(share: number, geometry: Geometry): number {
  const { d, k } = geometry;
  return Math.min(1, share ** d + ((2 * k) / fingerprintsOf(geometry)) * share ** (2 - 1 / k));
}

/** An upper end for the hazard, from a share that was traced back and not seen. */
function upperHazardAt(share: number, geometry: Geometry, realSlots: number): number {
  return hazardAt(share, geometry) + share * ((CLUSTER * geometry.k) / realSlots) ** (geometry.d - 1);
}

/** What the samples show when the table has `items` items. */
interface FarBuckets {
  items: number;
  /** The number of far samples. A split table's parts fill unevenly, so there it is d times the fewest of any part. */
  count: number;
  /** Gives q as if each count were `more` greater. In a split table it is the geometric mean over the parts. */
  share(more: number): number;
}

/** Samples the table once, and gives the far buckets for each of the kick limits. */
function farBucketsOf(table: HazardTable, { d, k, n, hashing }: Geometry, limits: number[]): FarBuckets[] {
  const items = Math.ceil((SAMPLES * n) / k / d);
  return table.farBuckets(items, limits).map((counts) => {
    const groups = hashing === "split" ? counts : [sum(counts)];
    const samples = (items * d) / groups.length;
    const logsWith = (more: number): number[] => groups.map((count) => Math.log(Math.min(1, (count + more) / samples)));
    return {
      items: table.items,
      count: smallest(groups) * groups.length,
      share: (more) => Math.exp(sum(logsWith(more)) / groups.length),
    };
  });
}

function areMany({ count }: FarBuckets, { k, n }: Geometry): boolean {
  return count >= Math.min(MANY.samples, (MANY.share * SAMPLES * n) / k);
}

/** The sums for one kick limit: the one that was seen, an upper end that is traced back, and any gentler ones. */
function sumsOf(readings: FarBuckets[], { geometry, points, realSlots, isThorough }: SearchFill): number[] {
  const { d, n } = geometry;
  const slopes = [Infinity, ...(isThorough ? GENTLE_SLOPES : []).map((slope) => slope / d / Math.sqrt(n))];
  const sumOf = (hazardOf: (index: number) => number): number =>
    summedHazard(points.map((items, index) => ({ items, hazard: Math.max(LEAST_HAZARD, hazardOf(index)) })));
  const atEnd = readings[points.length - 1];
  const sampled = sumOf((index) => hazardAt(readings[index].share(readings[index].count > 0 ? 0 : 1), geometry));
  const seen = atEnd.count < FEWEST_SEEN ? -sampled : sampled;

  const high = readings.find((reading) => areMany(reading, geometry)) ?? readings[readings.length - 1];
  const low = readings.findLast((each) => each.items < high.items && RISE * each.share(UNSEEN) <= high.share(0));
  if (!low || low.items < atEnd.items) return [seen, ...slopes.map(() => seen)];
  // ln q is concave, so the line through two of its points lies above it on the way back.
  const slope = Math.log(high.share(0) / low.share(UNSEEN)) / (high.items - low.items);
  // The gentle lines leave that one where √n inserts would have one failure. Past there a table fails anyway, so they
  // are upper ends for the chance of failing even in a table that is more crowded than any that was read.
  const pivot = low.items + Math.log(n ** (-1 / (2 * d)) / low.share(UNSEEN)) / slope;
  const tracedWith = (gentle: number): number => {
    const tracedAt = (index: number): number => {
      const eased = Math.max(0, slope - gentle) * Math.max(0, pivot - points[index]);
      const share = low.share(UNSEEN) * Math.exp(slope * (points[index] - low.items) + (eased || 0));
      return upperHazardAt(share, geometry, realSlots);
    };
    return sumOf(tracedAt) * (tracedAt(points.length - 1) > LEAST_HAZARD ? 1 : -1);
  };
  return [seen, ...slopes.map(tracedWith)];
}

/** Lists the kick limit, half of it, a quarter, and so on. */
function halvings(maxKicks: number): number[] {
  return maxKicks > 1 ? [maxKicks, ...halvings(maxKicks >> 1)] : [maxKicks];
}

function limitsRead(maxKicks: number, isThorough = false): number[] {
  return isThorough && maxKicks > 1
    ? Array.from({ length: maxKicks }, (_, fewer) => maxKicks - fewer)
    : halvings(maxKicks);
}

/** Gives the sums for each kick limit that is read, or undefined if the table could not be filled. */
export function searchHazards(fill: SearchFill, maxKicks: number): number[] | undefined {
  const { table, geometry, points, distance, fillTo, isThorough } = fill;
  const limits = limitsRead(maxKicks, isThorough);
  const readings: FarBuckets[][] = [];
  const read = (items: number): boolean => fillTo(items) && readings.push(farBucketsOf(table, geometry, limits)) > 0;
  if (!points.every(read)) return undefined;
  const step = STEP[isThorough ? "thorough" : "usual"];
  const isDone = (): boolean => areMany(readings[readings.length - 1][0], geometry) || table.items >= geometry.n;
  while (!isDone() && read(Math.min(geometry.n, table.items + Math.ceil(step * distance))));
  // A fill that was stopped by its failures has many far buckets. It has fewer items than it says, which is safe.
  if (isThorough && table.items > readings[readings.length - 1][0].items)
    readings.push(farBucketsOf(table, geometry, limits));
  return limits.flatMap((_, index) =>
    sumsOf(
      readings.map((byLimit) => byLimit[index]),
      fill,
    ),
  );
}

/**
 * An upper end for q at a kick limit, from the readings `byLimit`, which start at a limit of 0. A bucket is far only if
 * the (d − 1)·k other buckets of its items are. So once q is small, each further kick raises the ratio of one q to the
 * last to nearly that power. Half of that gain is counted on. The ratio stops falling at the chance that those buckets
 * are all one, as they are for one family of a filter.
 */
function tracedOn(byLimit: FarBuckets[], limit: number, geometry: Geometry, realSlots: number): number {
  const firstRare = byLimit.findIndex(({ count }) => count < RISE * FEWEST_SEEN);
  const upperAt = (at: number): number => byLimit[at]?.share(UNSEEN + 2 * Math.sqrt(SAMPLES * byLimit[at].count)) ?? 1;
  if (firstRare < 0 || firstRare > limit) return byLimit[limit].share(UNSEEN);
  const { d, k } = geometry;
  const power = Math.min(MOST_POWER, (1 + (d - 1) * k) / 2);
  const leastRatio = Math.max((CLUSTER * k) / realSlots, ((2 * k) / fingerprintsOf(geometry)) ** ((d - 1) * k - 1));
  let share = upperAt(firstRare - 1);
  let ratio = Math.min(1, share / (byLimit[firstRare - 2]?.share(0) ?? 1));
  for (let at = firstRare; at <= limit; at++) {
    // Any far buckets that were still seen lie in a cluster, which the trend does not account for.
    const next = Math.max(byLimit[at].share(0), Math.min(upperAt(at), share * Math.max(leastRatio, ratio ** power)));
    [share, ratio] = [next, Math.min(1, next / share) || 0];
  }
  return share;
}

/** The readings for the same sums under churn. Such a table cannot be filled further, so q is traced over the kicks. */
export function searchReadings(
  { table, geometry, points, realSlots, isThorough }: Omit<SearchFill, "distance" | "fillTo">,
  maxKicks: number,
  goTo: (point: number) => boolean,
): HazardReading[][] | undefined {
  const all = Array.from({ length: maxKicks + 1 }, (_, limit) => limit);
  const byPoint: FarBuckets[][] = [];
  if (!points.every((point) => goTo(point) && byPoint.push(farBucketsOf(table, geometry, all)) > 0)) return undefined;
  const seenAt = (far: FarBuckets): number =>
    far.count < FEWEST_SEEN ? -hazardAt(far.share(UNSEEN), geometry) : hazardAt(far.share(0), geometry);
  const tracedAt = (byLimit: FarBuckets[], limit: number): number =>
    Math.max(LEAST_HAZARD, upperHazardAt(tracedOn(byLimit, limit, geometry, realSlots), geometry, realSlots));
  return limitsRead(maxKicks, isThorough).flatMap((limit) => [
    points.map((items, index) => ({ items, hazard: seenAt(byPoint[index][limit]) })),
    points.map((items, index) => ({ items, hazard: tracedAt(byPoint[index], limit) })),
  ]);
}
