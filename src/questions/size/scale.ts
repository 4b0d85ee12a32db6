// The tables among which one row is sought.

import { obstacle } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_CALCULATED_SLOTS } from "../../model/shape.js";
import { limit } from "../../theory/limit.js";
import type { Loaded } from "../failure/bounds.js";
import { type Sizes, sizesFor } from "./sizes.js";

/** With `items`, n is sought and is Infinity, as is t for a table of one page. Without, the items are sought. */
export type Request = Setup & {
  target: number;
  items?: number;
  isPowerOfTwo?: boolean;
  /** The tables below this rank are ruled out already. */
  leastRank?: number;
};

/** The least target, as a power of two. */
export const TARGET_FLOOR_BITS = { estimated: 60, proved: 256 };

/** The load at the first failure has a standard deviation of about this over √n. */
const USUAL_SPREAD = 0.3;
/** From an unsafe guess, the search strides on by this share of it, and then by four times as much each time. */
const FIRST_STRIDE = 1 / 16;

/** Gives the tables a rank, from the least safe to the safest: by their slots, or by their items negated. */
export class Scale {
  readonly least: number;
  readonly most: number;
  private readonly sizes: Sizes;

  constructor(
    readonly request: Request,
    readonly mostSlots = MAX_CALCULATED_SLOTS,
  ) {
    const { n, stash, items, isPowerOfTwo = false } = request;
    this.sizes = sizesFor(request, isPowerOfTwo);
    const { first, rankAt } = this.sizes;
    this.least = items === undefined ? -(n + stash) : Math.max(first, Math.ceil(rankAt(Math.max(1, items - stash))));
    this.least = Math.max(this.least, request.leastRank ?? -Infinity);
    this.most = items === undefined ? -1 : Math.floor(rankAt(mostSlots));
    while (this.least < this.most && obstacle(this.at(this.least))) this.least++;
  }

  at(rank: number): Loaded {
    const { target: _, isPowerOfTwo: __, leastRank: ___, items, ...setup } = this.request;
    if (items === undefined) return { ...setup, items: -rank };
    const n = this.sizes.slotsAt(rank);
    return { ...setup, t: Math.min(setup.t, n), n, items };
  }

  rankOfTable({ n, items }: Loaded): number {
    return this.request.items === undefined ? -items : this.sizes.rankAt(n);
  }

  /** The least rank whose table has no more than this load. It may lie beyond `most`. */
  rankOfLoad(load: number): number {
    const { n, items } = this.request;
    return Math.max(
      this.least,
      items === undefined ? -Math.floor(load * n + 1e-9) : Math.ceil(this.sizes.rankAt(items / load) - 1e-9),
    );
  }

  /** Where to start: as far below the limit as a normal tail of the usual width would put it. */
  get guess(): number {
    const { n, items = n, target } = this.request;
    const threshold = limit(this.request).value;
    const load = Math.max(threshold / 2, threshold - USUAL_SPREAD * Math.sqrt((-2 * Math.log(target)) / items));
    return Math.min(this.most, this.rankOfLoad(load));
  }

  /**
   * The first safe rank, or undefined if even the last is unsafe. There is an unsafe one just before it, or within the
   * share of it that `precision` allows.
   */
  firstSafe(isSafe: (table: Loaded, rank: number) => boolean, precision = (_table: Loaded) => 0): number | undefined {
    if (this.least > this.most) return undefined;
    let [unsafe, safe] = [this.least - 1, this.guess];
    for (let stride = Math.ceil(Math.abs(safe) * FIRST_STRIDE); !isSafe(this.at(safe), safe); stride *= 4) {
      if (safe === this.most) return undefined;
      [unsafe, safe] = [safe, Math.min(this.most, safe + stride)];
    }
    while (safe - unsafe > Math.max(1, Math.abs(safe) * precision(this.at(safe)))) {
      const middle = Math.floor((safe + unsafe) / 2);
      if (isSafe(this.at(middle), middle)) safe = middle;
      else unsafe = middle;
    }
    return safe;
  }
}
