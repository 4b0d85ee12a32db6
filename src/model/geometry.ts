import { bucketsPerPage, MOST_PAGE_BUCKETS, smallestPageFor } from "./patterns.js";
import { columnOf, MOST_DRAWN_BITS, SETTING_NAMES, type SETTINGS, type Setup, settingOf } from "./settings.js";
import type { Shape } from "./shape.js";
import { bucketsOf, isAligned, shortVariant, traitsOf } from "./variants.js";

type Keyed = { [Name in keyof Setup]-?: (typeof SETTINGS)[Name] extends { keyed: true } ? Name : never }[keyof Setup];

/** A shape with a size, which is a whole number of pages, and a way of hashing: all that makes an instance but chance. */
export type Geometry = Pick<Setup, Exclude<Keyed, "seed">>;

/** A table with its items. Theory needs only the part of it that says nothing of how they are inserted. */
export type LoadedTable = Setup & { items: number };
export type LoadedGeometry = Geometry & Pick<LoadedTable, "items" | "stash" | "churn">;

export interface Obstacle {
  /** The rule that is broken. */
  rule: string;
  /** The same with the values and a fix. */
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

/** Why no such table exists, or undefined if it does. n need not be rounded yet. */
export function obstacle(geometry: Geometry): Obstacle | undefined {
  const { k, t, n } = geometry;
  const ofPatterns = patternObstacle(geometry);
  if (ofPatterns) return ofPatterns;
  if (k > t) return broken(`--k ${k} is above --t ${t}`, "a bucket must fit in a page", "lower --k or raise --t");
  if (t > n) return broken(`--t ${t} is above --n ${n}`, "a page must fit in the table", "lower --t or raise --n");
  if (isAligned(geometry) && t !== Infinity && t % k !== 0) {
    return broken(`--k ${k} does not divide --t ${t}`, "disjoint buckets must tile a page", `try --t ${t - (t % k)}`);
  }
  return hashingObstacle(geometry);
}

/** The sizes of such tables are the multiples of this. The parts of a split table are whole pages, if it has several. */
export function sizeStep({ d, k, t, n, hashing }: Geometry): number {
  return hashing === "split" ? d * (t === n ? k : t) : t;
}

/** A table of one page stays one. */
export function roundedDown(geometry: Geometry): Geometry {
  const n = geometry.n - (geometry.n % sizeStep(geometry));
  return { ...geometry, t: Math.min(geometry.t, n), n };
}

/** A span is what a bucket must lie within: a page, or for `disjoint` the bucket itself. This counts them. */
export function spansOf({ variant, k, t, n }: Geometry): number {
  return n / bucketsOf(variant, k, t).span;
}

/** Where a bucket can begin: at each aligned bucket, at each run, or for choose-k at any slot. */
export function anchorsOf({ variant, k, t, n }: Geometry): number {
  return (n / t) * traitsOf({ variant }).anchorsPerPage(k, t);
}

/** Only then can a filter find its second anchor by xor. */
export function hasPowerOfTwoAnchors(geometry: Geometry): boolean {
  return Math.log2(anchorsOf(geometry)) % 1 === 0;
}

/** How many codes a fingerprint takes. A slot of a paged filter must also say which of its bucket's it is. */
function codesPerFingerprint({ variant, k }: Pick<Shape, "variant" | "k">): number {
  return isAligned({ variant }) ? 1 : k;
}

/** The different fingerprints of a filter. One code of a slot means that it is vacant. */
export function fingerprintsOf(geometry: Geometry): number {
  return Math.floor((2 ** (geometry.fingerprint ?? Infinity) - 1) / codesPerFingerprint(geometry));
}

/** Those that a simulation of the filter draws from. */
export function drawnFingerprintsOf(filter: Geometry): number {
  return fingerprintsOf({ ...filter, fingerprint: Math.min(MOST_DRAWN_BITS, Number(filter.fingerprint)) });
}

/** The fewest bits in a slot that give so many fingerprints. */
export function fewestBits(shape: Pick<Shape, "variant" | "k">, fingerprints = 1): number {
  return Math.ceil(Math.log2(fingerprints * codesPerFingerprint(shape) + 1));
}

/** The shape as theory sees it: a table of one page has t = n, however large n is. */
export function shapeOf({ variant, d, k, t, n }: Geometry): Shape {
  return { variant, d, k, t: t === n ? Infinity : t };
}

/** Two single slots per item make a random graph, whose witnesses come in all sizes. */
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
