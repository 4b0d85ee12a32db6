// In a cuckoo filter, items with the same pair of anchors and the same fingerprint have the same candidates, however
// large the table is. Call them a family. Families make small witnesses that random buckets have not, or far less often.
// This is a calculation, and not a proof. docs/appendix/derivations.md has the derivation.

import { anchorsOf, fingerprintsOf, type Geometry, type LoadedGeometry } from "../../model/geometry.js";
import { byPageModel } from "../../model/variants.js";
import { sum } from "../../support/collections.js";
import { stashedLifeWeight } from "./life.js";
import { logBinomial } from "./logs.js";
import { mergersOf } from "./merged-families.js";
import { poissonChance, poissonTail } from "./poisson.js";

/**
 * Larger witnesses are left out, and make the true rate higher by about this over the number of fingerprints, as counts
 * at 6 and 7 bits show.
 */
const LEFT_OUT = 22;
/** A page of choose-k is taken to have at most this many slots more than two buckets, which can only overstate. */
const LARGEST_SPARE = 64;
/** A tail is summed over this many terms. They fall fast wherever a rate is worth giving. */
const TAIL_TERMS = 60;
/** A larger stash is treated as one of this size, which can only overstate. */
const LARGEST_STASH = 200;

/**
 * A stream is some items that are confined to a set of slots. It has their share of all items, and their mean family
 * size.
 */
interface Stream {
  share: number;
  family: number;
}

/** A cover is all the sets of one size that the two buckets of an item can make up. */
interface Cover {
  slots: number;
  sets: number;
  /** The items that name every slot of such a set, and those that name only some. */
  whole: Stream[];
  part: Stream[];
}

/** What the calculation needs to know of a layout. */
interface FilterBuckets {
  /** The number of different buckets in the table. */
  count: number;
  /** A bucket's shape follows from its fingerprint, so different anchors can have the same bucket. */
  isShaped: boolean;
  /**
   * `widest` is the most slots that two overlapping buckets can cover. `meeting` counts the sets of a given size that
   * they make.
   */
  widest: number;
  meeting(slots: number): { sets: number; inside: number; pairs: number };
}

function bucketsIn(filter: Geometry): FilterBuckets {
  const { k, t, n } = filter;
  const count = anchorsOf(filter);
  const runs = {
    count,
    isShaped: false,
    meeting: (slots: number) => ({ sets: count, inside: slots - k + 1, pairs: 2 }),
  };
  const page = Math.min(t, 2 * k + LARGEST_SPARE);
  const choose = (all: number, some: number): number => Math.exp(logBinomial(all, some));
  return byPageModel<FilterBuckets>(filter, {
    aligned: () => ({ ...runs, widest: k }),
    runs: () => ({ ...runs, widest: t }),
    subsets: () => ({
      count: (n / page) * choose(page, k),
      isShaped: true,
      widest: page,
      meeting: (slots) => ({
        sets: (n / page) * choose(page, slots),
        inside: choose(slots, k),
        pairs: choose(slots, k) * choose(k, slots - k),
      }),
    }),
  });
}

/** `family` is the mean size of a family whose anchors differ. One whose anchors coincide has half that. */
function coversOf(
  filter: Geometry,
  { count: buckets, isShaped, widest, meeting }: FilterBuckets,
  family: number,
): Cover[] {
  const [{ k }, anchors] = [filter, anchorsOf(filter)];
  const coinciding = (count: number): Stream => ({ share: count / buckets / anchors, family: family / 2 });
  const apart = (pairs: number): Stream => ({ share: pairs / buckets ** 2, family });
  const covers = [
    { slots: k, sets: buckets, whole: [coinciding(1), apart(Number(isShaped))], part: [] },
    // Both buckets of choose-k have one shape, so the first leaves only the anchor of the second to choose.
    { slots: 2 * k, sets: (buckets * anchors) / 2, whole: [apart((2 * buckets) / anchors)], part: [coinciding(2)] },
  ];
  for (let slots = k + 1; slots < 2 * k && slots <= widest; slots++) {
    const { sets, inside, pairs } = meeting(slots);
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

/** The same cover as random buckets would give it, where no two items share their buckets. */
function withoutFamilies(cover: Cover): Cover {
  const single = (stream: Stream): Stream => ({ ...stream, family: Number.EPSILON });
  return { ...cover, whole: cover.whole.map(single), part: cover.part.map(single) };
}

/** The expected number of witnesses that overflow the stash by themselves, beyond those of random buckets. */
export function fingerprintWitnesses(filter: LoadedGeometry): number {
  const { k, items } = filter;
  if (filter.fingerprint === undefined || items <= k + filter.stash) return 0;
  const stash = Math.min(filter.stash, LARGEST_STASH);
  const [anchors, fingerprints] = [anchorsOf(filter), fingerprintsOf(filter)];
  const buckets = bucketsIn(filter);
  const family = (2 * items) / (anchors * fingerprints);
  const ofCovers = coversOf(filter, buckets, family).map((cover) => {
    const least = cover.slots + 1 + stash;
    // Random buckets of choose-k have far fewer, since their shapes differ.
    const anyway = buckets.isShaped ? 0 : overflowOf(withoutFamilies(cover), items, least);
    return cover.sets * Math.max(0, overflowOf(cover, items, least) - anyway) * stashedLifeWeight(filter, least);
  });
  let sharing = 0;
  for (let first = k + 1; first <= 2 * k + stash; first++)
    sharing += poissonChance(family, first) * poissonTail(family, 3 * k + 1 + stash - first);
  const twoFamilies =
    ((anchors * fingerprints) ** 2 / buckets.count / 2) * sharing * stashedLifeWeight(filter, 3 * k + 1 + stash);
  // If a single family is this large, the tails above were cut short.
  if (family > k) return Infinity;
  const ofMergers = (buckets.isShaped ? mergersOf(filter) : []).map(({ share, families, slots }) => {
    const overflow = (mean: number, room: number): number =>
      poissonTail(mean, room + 1 + stash) * stashedLifeWeight(filter, room + 1 + stash);
    // The two buckets lie in different pages, or else in the same slots of one.
    const apart = (anchors / 2 / families) * overflow(families * family, 2 * slots);
    return share * fingerprints * (apart + overflow((families * family) / 2, slots));
  });
  return (sum(ofCovers) + twoFamilies + sum(ofMergers)) * (1 + LEFT_OUT / fingerprints);
}
