import type { BucketRule, SchemeSettings } from "../scheme.js";

/**
 * The scheme of Dietzfelbinger, Mitzenmacher and Rink (arXiv:1104.5111). The first bucket is any k slots of a page, and
 * each of the other d − 1 is one slot anywhere. Stored results depend on the order of the draws.
 */
export function backupPage({ n, d, k, t }: SchemeSettings): BucketRule {
  return (random) => {
    const page = t * random(n / t);
    const first: number[] = [];
    while (first.length < k) {
      const slot = page + random(t);
      if (!first.includes(slot)) first.push(slot);
    }
    const buckets = [first];
    while (buckets.length < d) buckets.push([random(n)]);
    return buckets;
  };
}
