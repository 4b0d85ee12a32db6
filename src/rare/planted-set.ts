import { sum } from "../model/collections.js";
import type { Geometry } from "../model/geometry.js";
import type { PageType, Paging, SetClass } from "./classes.js";
import { type Confinement, confine } from "./confinement.js";
import { type Random, runningTotalsOfLogs } from "./random.js";

/** `total` as so many positive parts, uniformly. */
function divide(total: number, parts: number, random: Random): number[] {
  const cuts = [...random.subset(parts - 1, total - 1).sort((a, b) => a - b), total - 1];
  return cuts.map((cut, index) => cut - (cuts[index - 1] ?? -1));
}

function drawTypes(setClass: SetClass, random: Random): PageType[] {
  const types: PageType[] = [];
  for (let { steps } = setClass; steps.length > 0; ) {
    const index =
      steps.length === 1
        ? 0
        : random.pick(runningTotalsOfLogs(steps.map((step) => step.before.logWays + step.type.logWays)));
    types.push(steps[index].type);
    steps = steps[index].before.steps;
  }
  return types;
}

/** A set of slots, drawn from a class. Within it the slots are numbered from 0, and `slots` has their true numbers. */
export class PlantedSet {
  readonly slots: number[] = [];
  readonly confinement: Confinement;
  /** For each page, where its slots begin and how many they are; and where buckets are runs, where those begin. */
  private readonly pages: { first: number; count: number; starts: number[] }[] = [];

  constructor(
    private readonly geometry: Geometry,
    private readonly paging: Paging,
    setClass: SetClass,
    private readonly random: Random,
  ) {
    const types = drawTypes(setClass, random);
    const size = sum(types.map(({ slots }) => slots));
    this.confinement = confine(
      geometry,
      paging,
      types.map(({ buckets }) => buckets / paging.buckets),
      random,
      size + 1,
    );
    for (const [index, type] of types.entries()) this.addPage(type, this.confinement.pages[index] * paging.slots);
  }

  /** Writes the candidates of an item that is confined to the set. */
  drawItem(rows: Int32Array, from: number): void {
    const { random, geometry, paging } = this;
    let at = from;
    for (const page of this.confinement.drawPages()) {
      const { first, count, starts } = this.pages[page];
      if (paging.hasRuns || count === geometry.k) {
        const start = paging.hasRuns ? starts[random.below(starts.length)] : first;
        for (let offset = 0; offset < geometry.k; offset++) rows[at++] = start + offset;
      } else for (const offset of random.subset(geometry.k, count)) rows[at++] = first + offset;
    }
  }

  private addPage({ slots, buckets, runs }: PageType, base: number): void {
    const { k } = this.geometry;
    const page = { first: this.slots.length, count: slots, starts: [] as number[] };
    this.pages.push(page);
    // Where any k slots make a bucket, any slots of the page are as good as the first.
    const lengths = runs > 0 ? divide(buckets, runs, this.random).map((inside) => inside + k - 1) : [slots];
    // The gaps at the page's ends are drawn one too long, as they may be empty.
    const gaps = runs > 0 ? divide(this.paging.slots - slots + 2, runs + 1, this.random) : [1];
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
