import { type Geometry, isGraph } from "../../model/geometry.js";
import { sum } from "../../support/collections.js";
import type { PageType, Paging, SetClass } from "./classes.js";
import { type Confinement, confine } from "./confinement.js";
import { drawCovering, needsSteering } from "./covering.js";
import { type Random, runningTotalsOfLogs } from "./random.js";

/** Divides `total` into `parts` positive whole numbers, with every division equally likely. */
function divide(total: number, parts: number, random: Random): number[] {
  const cuts: number[] = [];
  random.writeSubset(parts - 1, total - 1, cuts, 0);
  cuts.sort((a, b) => a - b).push(total - 1);
  return cuts.map((cut, index) => cut - (cuts[index - 1] ?? -1));
}

function drawTypes(setClass: SetClass, random: Random): PageType[] {
  const types: PageType[] = [];
  for (let rest = setClass; rest.steps.length > 0; ) {
    const { steps } = rest;
    rest.stepTotals ??= runningTotalsOfLogs(steps.map((step) => step.before.logWays + step.type.logWays));
    const step = steps[steps.length === 1 ? 0 : random.pick(rest.stepTotals)];
    types.push(step.type);
    rest = step.before;
  }
  return types;
}

/** A set of slots, drawn from a class. Within it the slots are numbered from 0, and `slots` has their true numbers. */
export class PlantedSet {
  readonly slots: number[] = [];
  readonly confinement: Confinement;
  /** For each page: where its slots begin, how many they are, and, if buckets are runs, where those begin. */
  private readonly pages: { first: number; count: number; starts: number[] }[] = [];
  private readonly drawnPages: Int32Array;

  constructor(
    private readonly geometry: Geometry,
    private readonly paging: Paging,
    setClass: SetClass,
    private readonly random: Random,
  ) {
    this.drawnPages = new Int32Array(geometry.d);
    const types = drawTypes(setClass, random);
    const size = sum(types.map(({ slots }) => slots));
    this.confinement = confine(
      geometry,
      paging,
      types.map(({ buckets }) => buckets / paging.buckets),
      random,
      size + 1,
    );
    for (let page = 0; page < types.length; page++)
      this.addPage(types[page], this.confinement.pages[page] * paging.slots);
  }

  /** Writes the candidates of `items` items that are confined to the set, and returns the weight of that draw. */
  drawItems(rows: Int32Array, items: number): number {
    if (isGraph(this.geometry) && needsSteering(this.slots.length, items))
      return drawCovering(rows, items, this.partners(), this.random);
    for (let item = 0; item < items; item++) this.drawItem(rows, item);
    return 1;
  }

  /** Writes the candidates of one confined item into row `item`. */
  drawItem(rows: Int32Array, item: number): void {
    const { d, k } = this.geometry;
    const { drawnPages } = this;
    this.confinement.drawPages(drawnPages);
    for (let bucket = 0; bucket < d; bucket++) this.drawBucket(drawnPages[bucket], rows, (item * d + bucket) * k);
  }

  /** With two single slots per item, this lists for each slot of the set those that can be the same item's second. */
  private partners(): number[][] {
    const { slots, geometry, paging } = this;
    const all = slots.map((_, index) => index);
    if (!geometry.hashing) return slots.map(() => all);
    const pageOf = (slot: number): number => Math.floor(slot / paging.slots);
    const mayPair = {
      distinct: (first: number, second: number): boolean => pageOf(first) !== pageOf(second),
      split: (first: number, second: number): boolean => first < geometry.n / 2 && second >= geometry.n / 2,
      independent: (): boolean => true,
    }[geometry.hashing];
    return slots.map((first) => all.filter((second) => mayPair(first, slots[second])));
  }

  private drawBucket(page: number, rows: Int32Array, at: number): void {
    const { random, paging } = this;
    const { k } = this.geometry;
    const { first, count, starts } = this.pages[page];
    if (paging.hasRuns || count === k) {
      const start = paging.hasRuns ? starts[random.below(starts.length)] : first;
      for (let offset = 0; offset < k; offset++) rows[at + offset] = start + offset;
    } else {
      random.writeSubset(k, count, rows, at);
      for (let offset = 0; offset < k; offset++) rows[at + offset] += first;
    }
  }

  private addPage({ slots, buckets, runs }: PageType, base: number): void {
    const { k } = this.geometry;
    const page = { first: this.slots.length, count: slots, starts: [] as number[] };
    this.pages.push(page);
    if (runs === 0) {
      // Where any k slots make a bucket, any slots of the page are as good as the first.
      for (let offset = 0; offset < slots; offset++) this.slots.push(base + offset);
      return;
    }
    const lengths = divide(buckets, runs, this.random).map((inside) => inside + k - 1);
    // The gaps at the page's ends are drawn one too long, as they may be empty.
    const gaps = divide(this.paging.slots - slots + 2, runs + 1, this.random);
    let slot = base - 1;
    for (const [run, length] of lengths.entries()) {
      slot += gaps[run];
      for (let offset = 0; offset < length; offset++) {
        if (offset + k <= length) page.starts.push(this.slots.length);
        this.slots.push(slot++);
      }
    }
  }
}
