// A page with any list of buckets, by sampling. One sample adds random buckets to an empty page, one augmenting path at a
// time, and so tells for every j whether the page could serve one more bucket after j.
import { mix } from "../../../model/draw.js";
import { poissonChance } from "../poisson.js";
import type { Page } from "./page.js";

/** A Poisson count is taken to stay within `deviations` standard deviations of its mean, plus `more`. */
const REACH = { deviations: 7, more: 12 };
const VACANT = -1;
/** The mark of a slot from which no path leads to a vacancy. Later buckets cannot change that. */
const CLOSED = 2 ** 31 - 1;

function reachOf(mean: number): number {
  return REACH.deviations * Math.sqrt(mean) + REACH.more;
}

export class PageSampler {
  /** The number of slots that some bucket names. They are numbered anew, from 0. */
  readonly usable: number;
  /** A sample ends after this many buckets, or when no slot is left. */
  readonly draws: number;
  private readonly buckets: Int32Array;
  /** For each slot: where its occupant's bucket begins in `buckets`, the last search that reached it, and from which slot. */
  private readonly occupants: Int32Array;
  private readonly marks: Int32Array;
  private readonly parents: Int32Array;
  private readonly queue: Int32Array;
  private counter = 0;

  /** `buckets` has k slots for each. No root of the cavity equations lies past a mean of d buckets for each usable slot. */
  constructor(
    buckets: Int32Array,
    private readonly k: number,
    d: number,
  ) {
    const numbers = new Map([...new Set(buckets)].map((slot, index) => [slot, index]));
    this.buckets = buckets.map((slot) => Number(numbers.get(slot)));
    this.usable = numbers.size;
    this.draws = Math.ceil(d * this.usable + reachOf(d * this.usable));
    [this.occupants, this.marks, this.parents, this.queue] = [0, 1, 2, 3].map(() => new Int32Array(this.usable));
  }

  /** Adds 1 to `served[j]` for each sample that served the bucket after j. Returns how many buckets were drawn. */
  sample(samples: number, served: Float64Array): number {
    const scale = this.buckets.length / this.k / 2 ** 32;
    const first = this.counter;
    for (let sample = 0; sample < samples; sample++) {
      this.occupants.fill(VACANT);
      this.marks.fill(-1);
      for (let draw = 0, filled = 0; draw < this.draws && filled < this.usable; draw++) {
        const word = mix(Math.imul(++this.counter, 0x9e3779b9)) >>> 0;
        if (!this.serve(Math.floor(word * scale) * this.k, draw)) continue;
        served[draw]++;
        filled++;
      }
    }
    return this.counter - first;
  }

  /**
   * Tries to serve a bucket, by a breadth-first search. `search` must exceed that of every earlier search of this
   * sample.
   */
  private serve(bucket: number, search: number): boolean {
    const { buckets, k, occupants, marks, parents, queue } = this;
    let tail = 0;
    for (let head = -1; head < tail; head++) {
      const from = head < 0 ? -1 : queue[head];
      const start = head < 0 ? bucket : occupants[from];
      for (let at = start; at < start + k; at++) {
        let slot = buckets[at];
        if (marks[slot] >= search) continue;
        parents[slot] = from;
        if (occupants[slot] === VACANT) {
          for (; parents[slot] >= 0; slot = parents[slot]) occupants[slot] = occupants[parents[slot]];
          occupants[slot] = bucket;
          return true;
        }
        marks[slot] = search;
        queue[tail++] = slot;
      }
    }
    for (let index = 0; index < tail; index++) marks[queue[index]] = CLOSED;
    return false;
  }
}

/** `chances[j]` is the chance that a page of `slots` slots serves one more bucket after j. */
export function sampledPage(chances: Float64Array, slots: number): Page {
  const matched = new Float64Array(chances.length + 1);
  for (const [j, chance] of chances.entries()) matched[j + 1] = matched[j] + chance;
  return (demand) => {
    const mean = demand * slots;
    const [first, end] = [
      Math.max(0, Math.floor(mean - reachOf(mean))),
      Math.min(chances.length, mean + reachOf(mean)),
    ];
    let [filled, served] = [0, 0];
    for (let j = first, weight = poissonChance(mean, first); j < end; weight *= mean / ++j) {
      filled += weight * matched[j];
      served += weight * chances[j];
    }
    return { vacant: 1 - filled / slots, served };
  };
}
