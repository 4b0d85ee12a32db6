// The tables among which one row is sought.
import { obstacle, sizeStep } from "../../model/geometry.js";
import type { Setup } from "../../model/settings.js";
import { MAX_SLOTS } from "../../model/shape.js";
import { limit } from "../../theory/limit.js";
import type { Loaded } from "../failure/bounds.js";

/** With `items`, n is sought and is Infinity, as is t for a table of one page. Without, the items are sought. */
export type Request = Setup & { target: number; items?: number };

/** Numbers the tables from the least safe to the safest: by their slots in steps, or by their items negated. */
export class Scale {
  readonly least: number;
  readonly most: number;
  private readonly step: number;

  constructor(readonly request: Request) {
    const { variant, k, t, n, stash, items, hashing } = request;
    this.step = t < Infinity || hashing === "split" ? sizeStep(request) : variant === "disjoint" ? k : 1;
    this.least = items === undefined ? -(n + stash) : Math.max(1, Math.ceil((items - stash) / this.step));
    this.most = items === undefined ? -1 : Math.floor(MAX_SLOTS / this.step);
    while (this.least < this.most && obstacle(this.at(this.least))) this.least++;
  }

  at(place: number): Loaded {
    const { target: _, items, ...setup } = this.request;
    if (items === undefined) return { ...setup, items: -place };
    const n = place * this.step;
    return { ...setup, t: Math.min(setup.t, n), n, items };
  }

  /** The nearest place whose table has no more than this load. It may lie beyond `most`. */
  placeOf(load: number): number {
    const { n, items } = this.request;
    return Math.max(
      this.least,
      items === undefined ? -Math.floor(load * n + 1e-9) : Math.ceil(items / load / this.step - 1e-9),
    );
  }

  /** Where to start: as far below the limit as a normal tail of the usual width would put it. */
  get guess(): number {
    const { n, items = n, target } = this.request;
    const threshold = limit(this.request).value;
    const load = Math.max(threshold / 2, threshold - 0.3 * Math.sqrt((-2 * Math.log(target)) / items));
    return Math.min(this.most, this.placeOf(load));
  }

  /** The first safe place, which has an unsafe one before it; or undefined if even the last is unsafe. */
  firstSafe(isSafe: (table: Loaded) => boolean): number | undefined {
    if (this.least > this.most) return undefined;
    let [unsafe, safe] = [this.least - 1, this.guess];
    for (let stride = Math.ceil(Math.abs(safe) / 16); !isSafe(this.at(safe)); stride *= 4) {
      if (safe === this.most) return undefined;
      [unsafe, safe] = [safe, Math.min(this.most, safe + stride)];
    }
    while (safe - unsafe > 1) {
      const middle = Math.floor((safe + unsafe) / 2);
      if (isSafe(this.at(middle))) safe = middle;
      else unsafe = middle;
    }
    return safe;
  }
}
