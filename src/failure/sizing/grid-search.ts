// A search that reads only the stand-ins of a fixed grid of sizes and loads, in a fixed order. It suits a method whose upper
// end is noisy, but whose trials depend on the stand-in alone. A stand-in that passes for some limits and items then passes
// for higher limits and fewer items too, so the search for those stops no later. A search that interpolated would try
// other tables, and meet other noise.

import { highestLoad } from "../../math/theory/limit.js";
import { shapeOf } from "../../model/geometry.js";
import { significant } from "../../results/rows/cells.js";
import { LARGEST_READ, SMALLEST_READ } from "../hazard/scope.js";
import type { LoadVerdict } from "../methods/method.js";
import type { Judge, JudgedTable } from "./judge.js";
import { loadOf, type Sized } from "./method-search.js";
import type { TableRange } from "./range.js";

/** The loads of neighbouring points differ by this in their logarithm. Point 0 is a load of 1. */
const SPACING = 0.0025;
/** The search strides over this many points at a time, from the fullest table on. It halves a stride that looks good. */
const STRIDE = 64;
/**
 * Where the rate is too faint to read well, a safe load may lie anywhere, so loads `points` apart are all tried. Near a full
 * table the rate is steeper, and the gaps are at most `share` of the way from point 0.
 */
const COARSE = { points: 16, share: 1 / 8 };
/** With a stand-in of n slots, a load is found to within this share over √n, since finer steps would be lost in the noise. */
const PRECISION = 0.7;
/** A table is not worth the time to read it unless it has over this many times the load of the one already known. */
const LEAST_GAIN = 1.002;
/** The stand-ins have this many sizes in each doubling. With more, a search at a light load would take longer. */
const SIZES_PER_DOUBLING = 2;

/** The tables that one size of stand-in is read for. They start at `range.first`, and the next tier starts at the index `end`. */
interface Tier {
  range: TableRange;
  end: number;
  slots: number;
}

function tiersOf(range: TableRange): Tier[] {
  if (range.seeks === "items") return [{ range, end: Infinity, slots: Math.min(LARGEST_READ, range.open.n) }];
  const length = SIZES_PER_DOUBLING * Math.log2(LARGEST_READ / SMALLEST_READ.slots) + 1;
  const ladder = Array.from({ length }, (_, step) => SMALLEST_READ.slots * 2 ** (step / SIZES_PER_DOUBLING));
  const starts = [...new Set(ladder.map((slots) => range.indexWithSlots(Math.round(slots))))];
  return starts.map((start, at) => ({
    range: range.from(start),
    end: starts[at + 1] ?? Infinity,
    slots: Math.min(LARGEST_READ, range.slotsAt(start)),
  }));
}

function loadAt(point: number): number {
  return significant(Math.exp(-point * SPACING));
}

/** No table of the range can hold more than this load. */
function fullestLoad({ open }: TableRange): number {
  const limit = highestLoad(shapeOf(open));
  return open.items === undefined ? limit + open.stash / open.n : limit / Math.max(1e-9, 1 - open.stash / open.items);
}

/**
 * Looks for the fullest load at which one tier's stand-in passes. A table is never smaller than its stand-in, so one with
 * few items gets the tier's first size, whichever load passes.
 */
class TierSearch {
  /** No load is tried that is as light as this. */
  private lightest: number;
  private readonly fullest: number;

  constructor(
    private readonly tier: Tier,
    private readonly bound: number,
    private readonly judge: Judge,
  ) {
    const { range, slots } = tier;
    const leastRead = range.seeks === "items" ? 0 : SMALLEST_READ.items / slots;
    this.lightest = Math.max(leastRead, loadOf({ table: range.at(range.last) }));
    this.fullest = fullestLoad(range);
  }

  /** The last stride's end that is too full, if it lies at or before `guess`. A good guess saves the glances before it. */
  async startFrom(guess: number): Promise<number> {
    let start = guess;
    while (loadAt(start) <= this.fullest && (this.isPast(start) || (await this.verdictAt(start)) !== "too full"))
      start -= STRIDE;
    return start;
  }

  /** Searches the strides after `from`. It also gives the point from which it searched last. */
  async search(from: number): Promise<{ found?: Sized; start: number }> {
    for (let start = from, last: number; ; start = last) {
      // Most answers lie near the limit, so the first stride is taken in two halves.
      last = start + (start < STRIDE ? STRIDE / 2 : STRIDE);
      // A stride that runs into the next tier is searched whole, so that its points are the same for all numbers of items.
      const found = await this.upTo(start, last);
      if (found || this.isPast(last)) return { found, start };
      if (this.indexAt(last) >= this.tier.end) return { start: last };
    }
  }

  /** Searches the points after `start`, up to and with `last`. */
  private async upTo(start: number, last: number): Promise<Sized | undefined> {
    const fine = Math.max(1, PRECISION / Math.sqrt(this.tier.slots) / SPACING);
    const coarse = Math.max(fine, Math.min(COARSE.points, COARSE.share * last));
    if (this.indexAt(last) >= this.bound) return this.between(start, last, fine);
    if (this.isPast(last)) return this.between(start, last, coarse);
    const verdict = loadAt(last) > this.fullest ? "too full" : await this.verdictAt(last);
    if (verdict === "too full") return undefined;
    if (verdict === "too light") this.lightest = loadAt(last);
    if (verdict !== "safe") return this.between(start, last, coarse);
    const confirmed = () => this.judge.confirm(this.questionAt(last));
    // If the fuller points give no smaller table, they are only a last resort.
    if (this.indexAt(start + 1) === this.indexAt(last)) return (await confirmed()) ?? this.between(start, last, fine);
    return (await this.between(start, last, fine)) ?? confirmed();
  }

  /** Searches the points between two, until the gaps are no wider than `gap`. */
  private async between(start: number, last: number, gap: number): Promise<Sized | undefined> {
    if (last - start <= gap || this.isPast(start)) return undefined;
    const middle = (start + last) / 2;
    return (await this.upTo(start, middle)) ?? this.between(middle, last, gap);
  }

  private isPast(point: number): boolean {
    return this.indexAt(point) >= this.bound || loadAt(point) <= this.lightest;
  }

  private indexAt(point: number): number {
    return this.tier.range.indexAtLoad(loadAt(point));
  }

  private questionAt(point: number): JudgedTable {
    const { range, slots } = this.tier;
    const reading = range.seeks === "items" ? {} : { readSlots: slots, readLoad: loadAt(point) };
    return { table: range.at(this.indexAt(point)), reading };
  }

  private verdictAt(point: number): Promise<LoadVerdict> {
    return this.judge.verdict(this.questionAt(point));
  }
}

/** Looks for a confirmed table that is fuller than the one at the index `known`. */
export async function searchGrid(whole: TableRange, known: number, judge: Judge): Promise<Sized | undefined> {
  const fullest = fullestLoad(whole);
  const needless = known > whole.last ? known : whole.indexAtLoad(LEAST_GAIN * loadOf({ table: whole.at(known) }));
  const possible = whole.from(whole.indexAtLoad(fullest)).upTo(needless - 1);
  const first = await possible.firstThat(judge.allows, possible.first, () => SPACING);
  if (first === undefined) return undefined;
  let best: Sized | undefined;
  let start = STRIDE * Math.floor(-Math.log(fullest) / SPACING / STRIDE);
  for (const tier of tiersOf(whole.from(first))) {
    const bound = best ? whole.indexOf(best.table) : needless;
    if (tier.range.first >= Math.min(bound, tier.end, whole.last + 1)) continue;
    const own = new TierSearch(tier, bound, judge);
    const result = await own.search(await own.startFrom(start));
    [best, start] = [result.found ?? best, result.start];
  }
  return best;
}
