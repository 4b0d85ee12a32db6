import { isModule } from "./module-names.js";
import { bucketsPerPage, MOST_PAGE_BUCKETS, smallestPageFor } from "./patterns.js";
import { columnOf, MOST_DRAWN_BITS, SETTING_NAMES, type SETTINGS, type Setup, settingOf } from "./settings.js";
import type { Shape } from "./shape.js";
import { bucketsOf, isAligned, isDrawnByRule, shortVariant, traitsOf } from "./variants.js";

type Keyed = { [Name in keyof Setup]-?: (typeof SETTINGS)[Name] extends { keyed: true } ? Name : never }[keyof Setup];

/** A shape with a size in whole pages and a way of hashing. With a seed and a trial number, it fixes an instance. */
export type Geometry = Pick<Setup, Exclude<Keyed, "seed">>;

/** A table with its number of items. `LoadedGeometry` leaves out how they are inserted, which theory does not need. */
export type LoadedTable = Setup & { items: number };
export type LoadedGeometry = Geometry & Pick<LoadedTable, "items" | "stash" | "churn">;

export interface Obstacle {
  /** The rule that is broken. */
  rule: string;
  /** The error for the user, which also gives the values and a fix. */
  message: string;
}

function broken(fact: string, rule: string, fix: string): Obstacle {
  return { rule, message: `${fact}, but ${rule}; ${fix}` };
}

function hashingObstacle({ variant, d, k, t, n, hashing, fingerprint }: Geometry): Obstacle | undefined {
  if (fingerprint !== undefined) {
    if (!traitsOf({ variant }).filter)
      return broken(
        `--variant is ${shortVariant(variant)}`,
        "no filter layout is known for it",
        "use choose-k, overlap or disjoint, or drop the fingerprint",
      );
    if (hashing)
      return broken(`--hashing is ${hashing}`, "a fingerprint decides the second bucket", "drop one of the two");
    if (d !== 2) return broken(`--d is ${d}`, "a fingerprint leads from one bucket to just one other", "use --d 2");
    const least = fewestBits({ variant, k });
    if (fingerprint >= least) return undefined;
    const rule = `a slot of ${variant} must also hold one of ${k} places in its bucket`;
    return broken(`--fingerprint is ${fingerprint}`, rule, `give at least ${least} bits`);
  }
  if (hashing && isDrawnByRule({ variant }))
    return broken(`--hashing is ${hashing}`, `--variant ${variant} draws its own pages`, "drop --hashing");
  const isByBucket = isAligned({ variant }) && (hashing === "distinct" || t === n);
  const available = isByBucket ? (n - (n % t || 0)) / k : n / t;
  if (!hashing || available >= d) return undefined;
  const [unit, fix] = isByBucket ? ["bucket", "raise --n"] : ["page", "raise --n or lower --t"];
  return broken(`--n ${n} has fewer than ${d} ${unit}s`, `${hashing} hashing needs a ${unit} for each of d`, fix);
}

function patternObstacle({ variant, t, n }: Geometry): Obstacle | undefined {
  const { own } = traitsOf({ variant });
  if (!own) return undefined;
  const [name, least] = [`--variant ${shortVariant(variant)}`, smallestPageFor(own)];
  if (t < least) {
    const fix = `raise --t to ${least} or more, or keep its slots below ${t}, as in ${own.kind}:0${t > 1 ? `+${t - 1}` : ""}`;
    return broken(`${name} has slot ${least - 1} and --t is ${t}`, "a pattern must fit in a page", fix);
  }
  const count = bucketsPerPage(own, t);
  if (t < Infinity && count <= MOST_PAGE_BUCKETS) return undefined;
  const rule = `a page must be of fixed size, with at most ${MOST_PAGE_BUCKETS} such buckets`;
  return broken(`${name} has --t ${t === n ? "n" : t}`, rule, "give fewer patterns, or a smaller page, as in --t 64");
}

/** Says why no such table exists, or returns undefined if it does. The size n need not be rounded yet. */
export function obstacle(geometry: Geometry): Obstacle | undefined {
  const { k, t, n } = geometry;
  const ofPatterns = patternObstacle(geometry);
  if (ofPatterns) return ofPatterns;
  // A module reads k in its own way, or not at all.
  if (k > t && !isModule(geometry.variant))
    return broken(`--k ${k} is above --t ${t}`, "a bucket must fit in a page", "lower --k or raise --t");
  if (t > n) return broken(`--t ${t} is above --n ${n}`, "a page must fit in the table", "lower --t or raise --n");
  if (isAligned(geometry) && t !== Infinity && t % k !== 0) {
    return broken(`--k ${k} does not divide --t ${t}`, "disjoint buckets must tile a page", `try --t ${t - (t % k)}`);
  }
  return hashingObstacle(geometry);
}

/** Such a table's size must be a multiple of this. Each part of a split table is whole pages, unless it is one page. */
export function sizeStep({ d, k, t, n, hashing }: Geometry): number {
  return hashing === "split" ? d * (t === n ? k : t) : t;
}

/** Rounds n down to a possible size. A table of one page stays a table of one page. */
export function roundedDown(geometry: Geometry): Geometry {
  const n = geometry.n - (geometry.n % sizeStep(geometry));
  return { ...geometry, t: Math.min(geometry.t, n), n };
}

/** A span is what a bucket must lie within: a page, or for `disjoint` the bucket itself. This counts them. */
export function spansOf({ variant, k, t, n }: Geometry): number {
  return n / bucketsOf(variant, k, t).span;
}

/** The number of places where a bucket can begin: each aligned bucket, each run, or for choose-k each slot. */
export function anchorsOf({ variant, k, t, n }: Geometry): number {
  return (n / t) * traitsOf({ variant }).anchorsPerPage(k, t);
}

/** A filter can find its second anchor by xor only if the number of anchors is a power of two. */
export function hasPowerOfTwoAnchors(geometry: Geometry): boolean {
  return Math.log2(anchorsOf(geometry)) % 1 === 0;
}

/** The slot values that one fingerprint uses up. In a paged filter, a slot also records its position in its bucket. */
function codesPerFingerprint({ variant, k }: Pick<Shape, "variant" | "k">): number {
  return isAligned({ variant }) ? 1 : k;
}

/** The number of different fingerprints in a filter. One slot value is reserved to mean "vacant". */
export function fingerprintsOf(geometry: Geometry): number {
  return Math.floor((2 ** (geometry.fingerprint ?? Infinity) - 1) / codesPerFingerprint(geometry));
}

/** The number of fingerprints that a simulation draws from, which is fewer if they have over MOST_DRAWN_BITS. */
export function drawnFingerprintsOf(filter: Geometry): number {
  return fingerprintsOf({ ...filter, fingerprint: Math.min(MOST_DRAWN_BITS, Number(filter.fingerprint)) });
}

/** The fewest bits in a slot that allow `fingerprints` different fingerprints. */
export function fewestBits(shape: Pick<Shape, "variant" | "k">, fingerprints = 1): number {
  return Math.ceil(Math.log2(fingerprints * codesPerFingerprint(shape) + 1));
}

/** The shape as theory sees it, where a table of one page has t = Infinity. */
export function shapeOf({ variant, d, k, t, n }: Geometry): Shape {
  return { variant, d, k, t: t === n ? Infinity : t };
}

/** With two single slots per item, the table is a random graph, whose witnesses come in all sizes. */
export function isGraph({ d, k }: Shape): boolean {
  return d * k === 2;
}

export function describeShape(shape: Shape & Partial<Setup>): string {
  const { variant, d, k, t } = shape;
  const later = SETTING_NAMES.filter((name) => settingOf(name).since && shape[name] !== undefined).map((name) =>
    settingOf(name).choices ? shape[name] : `${columnOf(name)}=${shape[name]}`,
  );
  return [`${shortVariant(variant)} d=${d} k=${k} t=${t === Infinity ? "n" : t}`, ...later].join(" ");
}

export function itemsAt(load: number, n: number): number {
  return Math.max(1, Math.round(load * n));
}
