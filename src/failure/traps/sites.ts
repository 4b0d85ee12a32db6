// The places where a trap can form: small sets of slots to which several items may be confined.

import { anchorsOf, fingerprintsOf, type Geometry } from "../../model/geometry.js";
import { traitsOf } from "../../model/variants.js";
import { pagingOf, type SetClass, smallClasses } from "../witnesses/classes.js";
import { PlantedSet } from "../witnesses/planted-set.js";
import type { Random } from "../witnesses/random.js";

/** One set of slots, which are numbered from 0. It stands for all the sets of the table that are like it. */
export interface Site {
  /** The page of each slot. Where buckets are aligned, each bucket counts as a page. */
  pages: number[];
  /** The logarithms of how many sets this one stands for, and of the chance that an item is confined to it. */
  logSets: number;
  logChance: number;
  /** Draws the buckets of an item that is confined to the set. */
  drawItem(): number[][];
}

/** All the sites of a kind have the same number of slots. */
export interface SiteKind {
  /** The name is the same in tables of any size. */
  name: string;
  /** Whether a run that never evicts from some page of such a site is left out, since a smaller site counts it. */
  repeatsSmaller?: boolean;
  draw(random: Random): Site;
}

/** The sets of one class, where every bucket is drawn at random. */
function randomSites(geometry: Geometry, slots: number, setClass: SetClass): SiteKind {
  const { d, k, hashing } = geometry;
  const paging = pagingOf(geometry);
  const draw = (random: Random): Site => {
    const set = new PlantedSet(geometry, paging, setClass, random);
    const row = new Int32Array(d * k);
    return {
      pages: set.slots.map((slot) => Math.floor(slot / paging.slots)),
      logSets: setClass.logWays + set.confinement.logChoices,
      logChance: set.confinement.logChance,
      drawItem() {
        set.drawItem(row, 0);
        const buckets = Array.from({ length: d }, (_, index) => Array.from(row.subarray(index * k, (index + 1) * k)));
        // A planted set leaves some orders fixed, since they cannot matter to a witness. To a walk they do.
        if (hashing === "distinct") random.shuffle(buckets);
        if (traitsOf(geometry).bucket === "any-slots") for (const bucket of buckets) random.shuffle(bucket);
        return buckets;
      },
    };
  };
  // With more buckets, an item can have several of them in the smaller site without being confined to it, and that site
  // has no such items. Where buckets must differ, there is no smaller site.
  const repeatsSmaller = d === 2 && !hashing;
  return { name: `${slots} slots, ${setClass.buckets} buckets, ${setClass.pages} pages`, repeatsSmaller, draw };
}

/** In a filter, all the items with one fingerprint and one bucket share their other bucket too, which may be the same one. */
function familySites(filter: Geometry): SiteKind[] {
  const { k } = filter;
  const [anchors, fingerprints] = [anchorsOf(filter), fingerprintsOf(filter)];
  const [first, second] = [0, k].map((start) => Array.from({ length: k }, (_, offset) => start + offset));
  const logFamilies = Math.log(anchors * fingerprints);
  const inOneBucket = (): Site => ({
    pages: first.map(() => 0),
    logSets: Math.log(fingerprints),
    logChance: -logFamilies,
    drawItem: () => [first, first],
  });
  const inTwoBuckets = (random: Random): Site => ({
    pages: [...first.map(() => 0), ...second.map(() => 1)],
    logSets: logFamilies - Math.LN2,
    logChance: Math.LN2 - logFamilies,
    drawItem: () => (random.below(2) === 0 ? [first, second] : [second, first]),
  });
  return [
    { name: "a family in one bucket", draw: inOneBucket },
    { name: "a family in two buckets", draw: inTwoBuckets },
  ];
}

/** The sites that have up to two buckets' slots, or up to d buckets' where an item's buckets must differ. */
export function siteKinds(geometry: Geometry): SiteKind[] {
  const { d, k, hashing, fingerprint } = geometry;
  const fewestPages = hashing ? d : 1;
  const random = smallClasses(geometry, k * Math.max(2, fewestPages)).flatMap((classes, slots) =>
    classes.filter(({ pages }) => pages >= fewestPages).map((setClass) => randomSites(geometry, slots, setClass)),
  );
  return fingerprint === undefined ? random : [...familySites(geometry), ...random];
}
