// Every variant, declared once: what its buckets are, and which theory speaks for it. No other code compares a variant's
// name, so one that is added here with no `theory` and no `filter` is only counted. This file loads for --help.

import { mix } from "./draw.js";
import type { ModuleName } from "./module-names.js";
import { isModule } from "./module-names.js";
import {
  bucketsPerPage,
  kindOf,
  listBuckets,
  type OwnVariant,
  type Patterns,
  readPatterns,
  spelled,
} from "./patterns.js";
import { backupPage } from "./rules/backup-page.js";
import type { BucketsFunction } from "./scheme.js";

/** The pages whose mathematics is worked out: one aligned bucket, all runs of k slots, or all sets of k slots. */
export type PageModel = "aligned" | "runs" | "subsets";

/** A bucket is k neighbouring slots, any k slots of a page, one of those that the user listed, or what a rule draws. */
export type BucketShape = "run" | "any-slots" | "listed" | "by-rule";

export interface VariantTraits {
  /** The table is cut into buckets, so its pages change nothing. */
  isAligned: boolean;
  /** How the hash draws a bucket. A new shape needs its own code in every copy of the hash. */
  bucket: BucketShape;
  /** The number of places in a page where a bucket can begin, or NaN if buckets are not all alike. */
  anchorsPerPage(k: number, t: number): number;
  /**
   * The page model that gives the variant's limit, planting and formula. theory/scope.ts says which have bounds too.
   */
  theory?: PageModel;
  /** The variant has a filter layout, and these are a filter's usual --k and --t. With no t, each bucket is a page. */
  filter?: { k: string; t?: string };
  /** The user's own buckets. They have a sampled limit, and no other theory. */
  own?: Patterns;
  /** A built-in variant whose buckets come from a rule has that rule, and the sizes of an item's buckets. */
  rule?: { draw: BucketsFunction; sizes(d: number, k: number): number[] };
  /** The first journal version that has the variant, if not the first of all. */
  since?: number;
}

export const VARIANT_TRAITS = {
  "choose-k": {
    isAligned: false,
    bucket: "any-slots",
    anchorsPerPage: (_k, t) => t,
    theory: "subsets",
    filter: { k: "2", t: "32" },
  },
  overlap: {
    isAligned: false,
    bucket: "run",
    anchorsPerPage: (k, t) => t - k + 1,
    theory: "runs",
    filter: { k: "2", t: "n" },
  },
  disjoint: {
    isAligned: true,
    bucket: "run",
    anchorsPerPage: (k, t) => t / k,
    theory: "aligned",
    filter: { k: "4" },
  },
  "backup-page": {
    isAligned: false,
    bucket: "by-rule",
    anchorsPerPage: () => NaN,
    rule: { draw: backupPage, sizes: (d, k) => [k, ...new Array(d - 1).fill(1)] },
    since: 5,
  },
} satisfies Record<string, VariantTraits>;

type NamedVariant = keyof typeof VARIANT_TRAITS;
export type VariantName = NamedVariant | OwnVariant | ModuleName;

export const VARIANTS = Object.keys(VARIANT_TRAITS) as readonly NamedVariant[];
/** These are what `--variant all` stands for. */
export const PAPER_VARIANTS = ["choose-k", "overlap", "disjoint"] as const;

const MODULE_TRAITS: VariantTraits = { isAligned: false, bucket: "by-rule", anchorsPerPage: () => NaN, since: 5 };
/** A variant's text is cut to this length in a legend or a message. */
const LONGEST_SHOWN = 28;

const ownTraits = new Map<string, VariantTraits>();
let lastListed: { variant: VariantName; t: number; buckets: Int32Array } | undefined;

interface OfVariant {
  variant: VariantName;
}

export function traitsOf({ variant }: OfVariant): VariantTraits {
  return (VARIANT_TRAITS[variant as NamedVariant] ?? traitsNamed(variant)) as VariantTraits;
}

/** Whether a rule draws the buckets, and not the hash. They can then differ in size, and lie in several pages. */
export function isDrawnByRule(shape: OfVariant): boolean {
  return traitsOf(shape).bucket === "by-rule";
}

/** The sizes of an item's buckets, for any variant but a module, whose items may differ. */
export function bucketSizesOf({ variant, d, k }: OfVariant & { d: number; k: number }): number[] {
  return traitsOf({ variant }).rule?.sizes(d, k) ?? new Array(d).fill(k);
}

export function isAligned(shape: OfVariant): boolean {
  return traitsOf(shape).isAligned;
}

/** Like `traitsOf`, but for a row that was read from a file, whose variant may be any text. */
export function traitsNamed(name: unknown): VariantTraits | undefined {
  if (VARIANTS.includes(name as NamedVariant)) return VARIANT_TRAITS[name as NamedVariant];
  if (isModule(name)) return MODULE_TRAITS;
  const text = String(name);
  const own = ownTraits.has(text) ? undefined : patternsIn(text);
  if (own && "patterns" in own) {
    ownTraits.set(text, {
      isAligned: false,
      bucket: "listed",
      anchorsPerPage: (_k, t) => bucketsPerPage(own, t),
      own,
      since: 4,
    });
  }
  return ownTraits.get(text);
}

/** Returns undefined if the text is not meant as patterns. `k` gives the size of a bare "ring" or "line". */
export function patternsIn(text: string, k?: number): ReturnType<typeof readPatterns> | undefined {
  const plain = text.trim().toLowerCase();
  const kind = kindOf(plain);
  return kind && !isModule(text) ? readPatterns(kind, plain, k) : undefined;
}

/** The k slots of each bucket of a page, for a variant with patterns. Repeated calls return the same array. */
export function listedBuckets({ variant, t }: OfVariant & { t: number }): Int32Array | undefined {
  const { own } = traitsOf({ variant });
  if (!own) return undefined;
  if (lastListed?.variant !== variant || lastListed.t !== t) lastListed = { variant, t, buckets: listBuckets(own, t) };
  return lastListed.buckets;
}

/** Sixteen hexadecimal digits that stand for a text of any length. The keys of trials depend on them. */
export function digestOf(variant: string): string {
  const word = (salt: number): number =>
    [...variant].reduce((state, char) => mix(state ^ char.charCodeAt(0), salt), salt);
  return [1, 2].map((salt) => (word(salt) >>> 0).toString(16).padStart(8, "0")).join("");
}

/** Shortens a variant's text. A digest at the end keeps apart long texts that start alike. */
export function shortVariant(text: string): string {
  return text.length <= LONGEST_SHOWN || isModule(text)
    ? text
    : `${text.slice(0, LONGEST_SHOWN - 8)}… #${digestOf(text).slice(0, 5)}`;
}

/** Runs the case of a shape's page model. Callers must first ask theory/scope.ts whether the shape has any theory. */
export function byPageModel<Result>(shape: OfVariant, cases: Record<PageModel, () => Result>): Result {
  const { theory } = traitsOf(shape);
  if (!theory) throw new Error(`${shape.variant} has no theory`);
  return cases[theory]();
}

/** A bucket lies within one aligned `span` of slots. If `contiguous`, it is a run of k of them, and else any k. */
export interface Buckets {
  span: number;
  contiguous: boolean;
}

/** The hash takes a bucket that is no run, and is not listed, for any k slots. So every shape must be named here. */
const IS_RUN: Record<BucketShape, boolean> = { run: true, "any-slots": false, listed: false, "by-rule": false };

export function bucketsOf(variant: VariantName, k: number, t: number): Buckets {
  const { isAligned, bucket } = traitsOf({ variant });
  const contiguous = IS_RUN[bucket];
  if (contiguous === undefined) throw new Error(`the hash cannot draw the buckets of ${variant}`);
  return { span: isAligned ? k : t, contiguous };
}

/** Turns the paper's spellings (CUCKOO-CHOOSE-K, CUCKOO-CHOOSE_K) into ours. */
export function plainSpelling(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/[_\s]/g, "-")
    .replace(/^cuckoo-/, "");
}

/** Returns the variant that a text names, spelled as rows spell it. */
export function findVariant(text: string, k?: number): VariantName | undefined {
  if (isModule(text)) return text;
  const own = patternsIn(text, k);
  if (own) return "patterns" in own ? spelled(own) : undefined;
  return VARIANTS.find((name) => name === plainSpelling(text));
}
