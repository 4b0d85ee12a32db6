// In a cuckoo filter, items with the same pair of buckets and the same fingerprint have the same candidates, however
// large the table is. So it has small witnesses that random buckets have not. This is a calculation, and not a proof.
import { poissonChance, poissonTail } from "./poisson.js";

export interface FilledFilter {
  k: number;
  n: number;
  fingerprint: number;
  items: number;
  stash: number;
}

/** Counts at 6 and 7 bits were above the three kinds by about this over the fingerprints, which larger witnesses explain. */
const LEFT_OUT = 22;

/** The expected number of witnesses that overflow the stash by themselves. */
export function fingerprintWitnesses({ k, n, fingerprint, items, stash }: FilledFilter): number {
  const [buckets, fingerprints] = [n / k, 2 ** fingerprint - 1];
  // The mean number of items with one pair of buckets and one fingerprint.
  const mean = (2 * items) / (buckets * fingerprints);
  const onePair = ((buckets * fingerprints) / 2) * poissonTail(mean, 2 * k + 1 + stash);
  const oneBucket = fingerprints * poissonTail(mean / 2, k + 1 + stash);
  let sharing = 0;
  for (let first = k + 1; first <= 2 * k + stash; first++)
    sharing += poissonChance(mean, first) * poissonTail(mean, 3 * k + 1 + stash - first);
  const twoPairs = ((buckets * fingerprints ** 2) / 2) * sharing;
  return (onePair + oneBucket + twoPairs) * (1 + LEFT_OUT / fingerprints);
}
