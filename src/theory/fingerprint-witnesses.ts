// In a cuckoo filter, items with the same pair of anchors and the same fingerprint have the same candidates, however
// large the table is. Call them a family. Families make small witnesses that random buckets have not, or far less often.
// This is a calculation, and not a proof. docs/theory.md has the derivation.

import type { Churned } from "../model/churn.js";
import { sum } from "../model/collections.js";
import { anchorsOf, fingerprintsOf, type Geometry } from "../model/geometry.js";
import { stashedLifeWeight } from "./life.js";
import { logBinomial } from "./logs.js";
import { poissonChance, poissonTail } from "./poisson.js";

export type FilledFilter = Geometry & Churned & { stash: number };

/** Counts at 6 and 7 bits were above the kinds here by about this over the fingerprints, which larger witnesses explain. */
const LEFT_OUT = 22;
/** A larger page of choose-k is taken to be this much larger than two buckets, which can only overstate. */
const LARGEST_SPARE = 64;
/** A tail is summed over so many terms. They fall fast wherever a rate is worth giving. */
const TAIL_TERMS = 60;
/** A larger stash is taken for this one, which can only overstate. */
const LARGEST_STASH = 200;

/** Items that are confined to a set of slots: the share of all items, and the mean size of their families. */
interface Stream {
  share: number;
  family: number;
}

/** The sets of one size that the two buckets of an item can make up. */
interface Cover {
  slots: number;
  sets: number;
  /** The items that name every slot of such a set, and those that name only some. */
  whole: Stream[];
  part: Stream[];
}

/** The different buckets in a table. */
function bucketCount(filter: Geometry, page: number): number {
  return filter.variant === "choose-k" ? (filter.n / page) * Math.exp(logBinomial(page, filter.k)) : anchorsOf(filter);
}

/** `family` is the mean size of one whose anchors differ. Where they coincide, it is half that. */
function coversOf(filter: Geometry, page: number, family: number): Cover[] {
  const { variant, k, n } = filter;
  const [anchors, buckets] = [anchorsOf(filter), bucketCount(filter, page)];
  const coinciding = (count: number): Stream => ({ share: count / buckets / anchors, family: family / 2 });
  const apart = (pairs: number): Stream => ({ share: pairs / buckets ** 2, family });
  const covers = [
    { slots: k, sets: buckets, whole: [coinciding(1), apart(Number(variant === "choose-k"))], part: [] },
    // Both buckets of choose-k have one shape, so the first leaves only the anchor of the second to choose.
    { slots: 2 * k, sets: (buckets * anchors) / 2, whole: [apart((2 * buckets) / anchors)], part: [coinciding(2)] },
  ];
  for (let slots = k + 1; variant !== "disjoint" && slots < 2 * k && slots <= page; slots++) {
    const isRun = variant === "overlap";
    const inside = isRun ? slots - k + 1 : Math.exp(logBinomial(slots, k));
    const pairs = isRun ? 2 : inside * Math.exp(logBinomial(k, slots - k));
    const sets = isRun ? anchors : (n / page) * Math.exp(logBinomial(page, slots));
    covers.push({ slots, sets, whole: [apart(pairs)], part: [coinciding(inside), apart(inside ** 2 - pairs)] });
  }
  return covers;
}

/** The chances of 0, 1, 2, … items in a Poisson number of families of Poisson size, by Panjer's recursion. */
function chancesOf(streams: Stream[], items: number, most: number): number[] {
  const ofSize = Array.from({ length: most + 1 }, (_, size) =>
    sum(streams.map(({ share, family }) => ((share * items) / family) * poissonChance(family, size))),
  );
  const chances = [Math.exp(-sum(ofSize.slice(1)))];
  for (let count = 1; count <= most; count++) {
    chances.push(sum(chances.map((chance, rest) => (count - rest) * ofSize[count - rest] * chance)) / count);
  }
  return chances;
}

/** The chance that `least` or more items are confined to one set, and that one of them names all of it. */
function overflowOf({ whole, part }: Cover, items: number, least: number): number {
  const [naming, others] = [whole, part].map((streams) => chancesOf(streams, items, least + TAIL_TERMS));
  return sum(naming.map((chance, count) => (count > 0 ? chance * sum(others.slice(Math.max(0, least - count))) : 0)));
}

/** As random buckets would give it. */
function withoutFamilies(cover: Cover): Cover {
  const single = (stream: Stream): Stream => ({ ...stream, family: Number.EPSILON });
  return { ...cover, whole: cover.whole.map(single), part: cover.part.map(single) };
}

/** The expected number of witnesses that overflow the stash by themselves, beyond those of random buckets. */
export function fingerprintWitnesses(filter: FilledFilter): number {
  const { variant, k, t, items } = filter;
  if (items <= k + filter.stash) return 0;
  const stash = Math.min(filter.stash, LARGEST_STASH);
  const [anchors, fingerprints] = [anchorsOf(filter), fingerprintsOf(filter)];
  const page = variant === "choose-k" ? Math.min(t, 2 * k + LARGEST_SPARE) : t;
  const family = (2 * items) / (anchors * fingerprints);
  const ofCovers = coversOf(filter, page, family).map((cover) => {
    const least = cover.slots + 1 + stash;
    // Random buckets of choose-k have far fewer, since their shapes differ.
    const anyway = variant === "choose-k" ? 0 : overflowOf(withoutFamilies(cover), items, least);
    return cover.sets * Math.max(0, overflowOf(cover, items, least) - anyway) * stashedLifeWeight(filter, least);
  });
  let sharing = 0;
  for (let first = k + 1; first <= 2 * k + stash; first++)
    sharing += poissonChance(family, first) * poissonTail(family, 3 * k + 1 + stash - first);
  const twoFamilies =
    ((anchors * fingerprints) ** 2 / bucketCount(filter, page) / 2) *
    sharing *
    stashedLifeWeight(filter, 3 * k + 1 + stash);
  // Where a single family is so large, the tails above were cut short.
  return family > k ? Infinity : (sum(ofCovers) + twoFamilies) * (1 + LEFT_OUT / fingerprints);
}
