import type { VariantName } from "./shape.js";

/** A bucket lies within one aligned `span` of slots, and is a run of k of them or else any k. */
export interface Buckets {
  span: number;
  contiguous: boolean;
}

const BUCKETS: Record<VariantName, (k: number, t: number) => Buckets> = {
  "choose-k": (_k, t) => ({ span: t, contiguous: false }),
  overlap: (_k, t) => ({ span: t, contiguous: true }),
  disjoint: (k) => ({ span: k, contiguous: true }),
};

export const VARIANTS = Object.keys(BUCKETS) as readonly VariantName[];

export function bucketsOf(variant: VariantName, k: number, t: number): Buckets {
  return BUCKETS[variant](k, t);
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
