// Estimates the chance of failing with a small witness: a set of slots to which more items are confined than it and the
// stash hold. For each size of set, the chance that enough items are confined is calculated. Whether the set is then
// the witness is sampled, by planting such items in it. Stored results depend on every constant here, and on the order
// of the draws.

import { logBinomial, logSum } from "../../math/theory/logs.js";
import type { Geometry } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import { GivenCandidates } from "../../simulation/engine/given.js";
import { Witnesses } from "../../simulation/engine/witness.js";
import { sum } from "../../support/collections.js";
import { type Paging, pagingOf, type SetClass, smallClasses } from "./classes.js";
import { PlantedSet } from "./planted-set.js";
import { type Random, runningTotals, runningTotalsOfLogs } from "./random.js";

/**
 * This many sets are planted for each size. A size that could add less than 1/MINOR_SIZE to the rate so far gets fewer.
 */
const DRAWS = 400;
const MINOR_SIZE = 10;
/** Half the draws choose a class by this root of its weight, so that the lighter classes are reached too. */
const TEMPERING = 3;
/** A binomial tail is cut off where its terms have fallen by e to this power. */
const TAIL_DEPTH = 30;
/** About how many items are placed in all, to see whether the rest of the table leaves a witness as it is. */
const REST_ITEMS = 100_000;
/** The bounds on the number of tables that those items make up. */
const REST_TABLES = { fewest: 50, most: 2000 };

/** A set that is the witness of its own items, and its share of the rate if the other items do not enlarge it. */
interface Find {
  slots: number[];
  confined: number;
  weight: number;
}

/** A set with a slot that is named only once is not the witness, which saves most sets their matching. */
function namesEachTwice(rows: Int32Array, length: number, names: Int32Array): boolean {
  names.fill(0);
  let twice = 0;
  for (let at = 0; at < length; at++) if (++names[rows[at]] === 2) twice++;
  return twice === names.length;
}

function weightOf(finds: Find[]): number {
  return sum(finds.map(({ weight }) => weight));
}

/**
 * The logs of the chances that `least`, `least` + 1, … of the items are confined, until they are too small to matter.
 */
function binomialTail(items: number, logChance: number, least: number): number[] {
  if (logChance > -1e-12)
    return Array.from({ length: items - least + 1 }, (_, i) => (least + i === items ? 0 : -Infinity));
  const logMiss = Math.log1p(-Math.exp(logChance));
  const logs = [logBinomial(items, least) + least * logChance + (items - least) * logMiss];
  for (let count = least, top = logs[0]; count < items && logs[logs.length - 1] > top - TAIL_DEPTH; count++) {
    logs.push(logs[logs.length - 1] + Math.log((items - count) / (count + 1)) + logChance - logMiss);
    top = Math.max(top, logs[logs.length - 1]);
  }
  return logs;
}

/** The log of the chance that enough items are confined, and running totals from which to draw how many more are. */
interface Tail {
  log: number;
  totals: number[];
}

function tailOf(items: number, logChance: number, least: number): Tail {
  const logs = binomialTail(items, logChance, least);
  return { log: logSum(logs), totals: runningTotalsOfLogs(logs) };
}

export class Planter {
  /** A witness is small if it has at most this many slots. */
  readonly size: number;
  /** The slots of the smallest large witness. */
  readonly nextSize: number;
  private readonly paging: Paging;
  private readonly classes: SetClass[][];

  constructor(private readonly geometry: Geometry) {
    this.paging = pagingOf(geometry);
    const fewestPages = geometry.hashing ? geometry.d : 1;
    this.classes = smallClasses(geometry).map((some) => some.filter(({ pages }) => pages >= fewestPages));
    this.size = this.classes.length - 1;
    const step = this.paging.buckets === 1 ? geometry.k : 1;
    this.nextSize = this.size - (this.size % step) + step;
  }

  /** Estimates the rate of small witnesses, without bias. */
  estimate(items: number, stash: number, random: Random, negligible = 0): number {
    return this.discount(this.plantAll(items, stash, random, negligible), items, random);
  }

  /**
   * Like `estimate`, but it ignores the table's other items. That errs on the safe side, and in a large table hardly at
   * all. `weigh` says what a witness counts for, by its number of items.
   */
  estimateAlone(
    items: number,
    stash: number,
    random: Random,
    negligible: number,
    weigh = (_confined: number) => 1,
  ): number {
    const bySize = this.plantAll(items, stash, random, negligible / weigh(this.nextSize + stash));
    return sum(bySize.map((finds) => sum(finds.map(({ weight, confined }) => weight * weigh(confined)))));
  }

  /** Sizes that could add little to `negligible`, or to the smaller sizes, get few draws or none. */
  private plantAll(items: number, stash: number, random: Random, negligible: number): Find[][] {
    const bySize: Find[][] = [];
    let soFar = negligible;
    for (let size = 1; size <= this.size && size + stash < items; size++) {
      const finds = this.plant(size, items, size + stash + 1, soFar, random);
      if (finds.length > 0) bySize.push(finds);
      soFar += weightOf(finds);
    }
    return bySize;
  }

  private plant(size: number, items: number, least: number, soFar: number, random: Random): Find[] {
    const { geometry, paging } = this;
    const classes = this.classes[size];
    const tails = new Map<number, Tail>();
    const draw = (setClass: SetClass): { set: PlantedSet; tail: Tail; logWeight: number } => {
      const set = new PlantedSet(geometry, paging, setClass, random);
      const { logChance, logChoices } = set.confinement;
      const tail = tails.get(logChance) ?? tailOf(items, logChance, least);
      tails.set(logChance, tail);
      return { set, tail, logWeight: setClass.logWays + logChoices + tail.log };
    };
    // One trial set of each class says roughly what the class weighs, and so how often it should be drawn.
    const logWeights = classes.map((setClass) => draw(setClass).logWeight);
    const logTotal = logSum(logWeights);
    if (logTotal === -Infinity) return [];
    const tempered = runningTotalsOfLogs(logWeights.map((log) => log / TEMPERING));
    const chances = logWeights.map(
      (log, i) =>
        (Math.exp(log - logTotal) + (tempered[i] - (tempered[i - 1] ?? 0)) / tempered[tempered.length - 1]) / 2,
    );
    const totals = runningTotals(chances);
    const draws = DRAWS * Math.min(1, (MINOR_SIZE * Math.exp(logTotal)) / (soFar + Number.MIN_VALUE));

    const given = new GivenCandidates({ ...geometry, n: size }, true);
    const witnesses = new Witnesses(given);
    const finds: Find[] = [];
    const names = new Int32Array(size);
    for (let left = Math.floor(draws + random.fraction()); left > 0; left--) {
      const index = random.pick(totals);
      const { set, tail, logWeight } = draw(classes[index]);
      const confined = least + random.pick(tail.totals);
      const rows = given.rows(confined);
      const steering = set.drawItems(rows, confined);
      if (steering === 0 || !namesEachTwice(rows, confined * given.columns, names)) continue;
      if (witnesses.firstLarge(confined, 0, size - 1) === Infinity) continue;
      finds.push({ slots: set.slots, confined, weight: (steering * Math.exp(logWeight)) / chances[index] / draws });
    }
    return finds.filter(({ weight }) => weight > 0);
  }

  /**
   * Multiplies the finds' weight by the sampled chance that the other items all fit outside the set. If they did not,
   * the witness would be a larger set.
   */
  private discount(bySize: Find[][], items: number, random: Random): number {
    const given = new GivenCandidates(this.geometry, true);
    const witnesses = new Witnesses(given);
    const hash = new BucketHash(this.geometry, random.key);
    const isInside = new Uint8Array(this.geometry.n);
    let drawn = 0;
    const restFits = ({ slots, confined }: Find): boolean => {
      const count = slots.length + items - confined;
      const rows = given.rows(count);
      // Each slot of the set is taken by an item that has no other.
      for (const [item, slot] of slots.entries()) rows.fill(slot, item * given.columns, (item + 1) * given.columns);
      for (const slot of slots) isInside[slot] = 1;
      for (let item = slots.length; item < count; ) {
        const candidates = hash.candidates(drawn++);
        let column = 0;
        while (column < candidates.length && isInside[candidates[column]]) column++;
        if (column < candidates.length) given.write(rows, item++, candidates);
      }
      for (const slot of slots) isInside[slot] = 0;
      return !witnesses.overflows(count, 0);
    };

    const running = bySize.map((finds) => runningTotals(finds.map(({ weight }) => weight)));
    const weights = running.map((totals) => totals[totals.length - 1]);
    const budget =
      Math.min(REST_TABLES.most, Math.max(REST_TABLES.fewest, REST_ITEMS / items)) / sum(weights.map(Math.sqrt));
    return sum(
      bySize.map((finds, index) => {
        const tries = Math.ceil(budget * Math.sqrt(weights[index]));
        const fitting = Array.from({ length: tries }, () => restFits(finds[random.pick(running[index])])).filter(
          Boolean,
        );
        return (weights[index] * fitting.length) / tries;
      }),
    );
  }
}
