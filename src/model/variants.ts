// Every variant, declared once: what its buckets are, and which theory speaks for it. No other code compares a variant's
// name, so one that is added here with no `theory` and no `filter` is only counted. This file loads for --help.

/** The pages whose mathematics is worked out: one aligned bucket, all runs of k slots, or all sets of k slots. */
export type PageModel = "aligned" | "runs" | "subsets";

export interface VariantTraits {
  /** The table is cut into buckets, so its pages change nothing. */
  isAligned: boolean;
  /** A bucket is k neighbouring slots, and not any k. */
  contiguous: boolean;
  /** The places in a page where a bucket can begin. */
  anchorsPerPage(k: number, t: number): number;
  /** Its limit, planting and formula are those of this page. theory/scope.ts says which pages have bounds too. */
  theory?: PageModel;
  /** It has a filter layout in docs/filters.md. These are a filter's usual --k and --t; with no t, each bucket is a page. */
  filter?: { k: string; t?: string };
}

export const VARIANT_TRAITS = {
  "choose-k": {
    isAligned: false,
    contiguous: false,
    anchorsPerPage: (_k, t) => t,
    theory: "subsets",
    filter: { k: "2", t: "32" },
  },
  overlap: {
    isAligned: false,
    contiguous: true,
    anchorsPerPage: (k, t) => t - k + 1,
    theory: "runs",
    filter: { k: "2", t: "n" },
  },
  disjoint: {
    isAligned: true,
    contiguous: true,
    anchorsPerPage: (k, t) => t / k,
    theory: "aligned",
    filter: { k: "4" },
  },
} satisfies Record<string, VariantTraits>;

export type VariantName = keyof typeof VARIANT_TRAITS;

export const VARIANTS = Object.keys(VARIANT_TRAITS) as readonly VariantName[];

interface OfVariant {
  variant: VariantName;
}

export function traitsOf({ variant }: OfVariant): VariantTraits {
  return VARIANT_TRAITS[variant];
}

export function isAligned(shape: OfVariant): boolean {
  return traitsOf(shape).isAligned;
}

/** For a row that was read from a file, whose variant may be any text. */
export function traitsNamed(name: unknown): VariantTraits | undefined {
  return VARIANTS.includes(name as VariantName) ? VARIANT_TRAITS[name as VariantName] : undefined;
}

/** Theory must say what it does for every kind of page. Callers ask theory/scope.ts first whether there is any. */
export function byPageModel<Result>(shape: OfVariant, cases: Record<PageModel, () => Result>): Result {
  const { theory } = traitsOf(shape);
  if (!theory) throw new Error(`${shape.variant} has no theory`);
  return cases[theory]();
}

/** A bucket lies within one aligned `span` of slots, and is a run of k of them or else any k. */
export interface Buckets {
  span: number;
  contiguous: boolean;
}

export function bucketsOf(variant: VariantName, k: number, t: number): Buckets {
  const { isAligned, contiguous } = VARIANT_TRAITS[variant];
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

export function findVariant(text: string): VariantName | undefined {
  return VARIANTS.find((name) => name === plainSpelling(text));
}
