// The chance of failing with a small witness. It sums, over sets of slots, the chance that too many items are confined
// to the set, times the chance that the set is then the witness; the first is calculated and the second sampled.
import { GivenCandidates } from "../engine/given.js";
import { Witnesses } from "../engine/witness.js";
import { sum } from "../model/collections.js";
import type { Geometry } from "../model/geometry.js";
import { BucketHash } from "../model/hash.js";
import { logBinomial, logSum } from "../theory/logs.js";
import { type Paging, pagingOf, type SetClass, smallClasses } from "./classes.js";
import { PlantedSet } from "./planted-set.js";
import { type Random, runningTotals, runningTotalsOfLogs } from "./random.js";

/** For each size of set, unless all its sets together could hardly add to the smaller ones. */
const DRAWS = 400;
/** About how many items are placed in all, to see whether the rest of the table leaves a witness as it is. */
const REST_ITEMS = 100_000;

/** A set that is the witness of its own items, and its share of the rate if the other items do not enlarge it. */
interface Find {
  slots: number[];
  confined: number;
  weight: number;
}

/** The chances that `least`, `least` + 1, … of the items are confined, as logarithms, until they no longer count. */
function binomialTail(items: number, logChance: number, least: number): number[] {
  if (logChance > -1e-12)
    return Array.from({ length: items - least + 1 }, (_, i) => (least + i === items ? 0 : -Infinity));
  const logMiss = Math.log1p(-Math.exp(logChance));
  const logs = [logBinomial(items, least) + least * logChance + (items - least) * logMiss];
  for (let count = least, top = logs[0]; count < items && logs[logs.length - 1] > top - 30; count++) {
    logs.push(logs[logs.length - 1] + Math.log((items - count) / (count + 1)) + logChance - logMiss);
    top = Math.max(top, logs[logs.length - 1]);
  }
  return logs;
}

export class Planter {
  /** Witnesses of up to so many slots are small. */
  readonly size: number;
  private readonly paging: Paging;
  private readonly classes: SetClass[][];

  constructor(private readonly geometry: Geometry) {
    this.paging = pagingOf(geometry);
    const fewestPages = geometry.hashing ? geometry.d : 1;
    this.classes = smallClasses(geometry).map((some) => some.filter(({ pages }) => pages >= fewestPages));
    this.size = this.classes.length - 1;
  }

  /** An unbiased estimate. Without the rest of the items it errs on the safe side, and in a large table hardly at all. */
  estimate(items: number, stash: number, withRest: boolean, random: Random): number {
    const bySize: Find[][] = [];
    let alone = 0;
    for (let size = 1; size <= this.size && size + stash < items; size++) {
      const finds = this.plant(size, items, size + stash + 1, alone, random);
      if (finds.length > 0) bySize.push(finds);
      alone += sum(finds.map(({ weight }) => weight));
    }
    return withRest ? this.discount(bySize, items, random) : alone;
  }

  private plant(size: number, items: number, least: number, soFar: number, random: Random): Find[] {
    const { geometry, paging } = this;
    const classes = this.classes[size];
    const draw = (setClass: SetClass): { set: PlantedSet; tail: number[]; logWeight: number } => {
      const set = new PlantedSet(geometry, paging, setClass, random);
      const tail = binomialTail(items, set.confinement.logChance, least);
      return { set, tail, logWeight: setClass.logWays + set.confinement.logChoices + logSum(tail) };
    };
    // Classes are drawn by the weight of a sample of their own. Half the draws go by its cube root, to reach the lighter ones.
    const logWeights = classes.map((setClass) => draw(setClass).logWeight);
    const logTotal = logSum(logWeights);
    if (logTotal === -Infinity) return [];
    const tempered = runningTotalsOfLogs(logWeights.map((log) => log / 3));
    const chances = logWeights.map(
      (log, i) =>
        (Math.exp(log - logTotal) + (tempered[i] - (tempered[i - 1] ?? 0)) / tempered[tempered.length - 1]) / 2,
    );
    const totals = runningTotals(chances);
    const draws = DRAWS * Math.min(1, (10 * Math.exp(logTotal)) / (soFar + Number.MIN_VALUE));

    const given = new GivenCandidates({ ...geometry, n: size }, true);
    const witnesses = new Witnesses(given);
    const finds: Find[] = [];
    for (let left = Math.floor(draws + random.fraction()); left > 0; left--) {
      const index = random.pick(totals);
      const { set, tail, logWeight } = draw(classes[index]);
      const confined = least + random.pick(runningTotalsOfLogs(tail));
      const rows = given.rows(confined);
      for (let item = 0; item < confined; item++) set.drawItem(rows, item * given.columns);
      if (witnesses.firstLarge(confined, 0, size - 1) === Infinity) continue;
      finds.push({ slots: set.slots, confined, weight: Math.exp(logWeight) / chances[index] / draws });
    }
    return finds.filter(({ weight }) => weight > 0);
  }

  /** The set stays the witness just if the other items all fit outside it. */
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
        if (!candidates.every((slot) => isInside[slot])) given.write(rows, item++, candidates);
      }
      for (const slot of slots) isInside[slot] = 0;
      return witnesses.rejections(count, 1).length === 0;
    };

    const running = bySize.map((finds) => runningTotals(finds.map(({ weight }) => weight)));
    const weights = running.map((totals) => totals[totals.length - 1]);
    const budget = Math.min(2000, Math.max(50, REST_ITEMS / items)) / sum(weights.map(Math.sqrt));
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
