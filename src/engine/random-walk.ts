import type { Geometry } from "../model/geometry.js";
import { BucketHash, mix } from "../model/hash.js";
import type { Key } from "../model/keys.js";
import { type Inserter, type Limits, NOBODY } from "./inserter.js";
import type { PageCounter } from "./page-counter.js";

/** Takes a vacant candidate, or else evicts at random from a bucket other than the one that it was just put out of. */
export class RandomWalk implements Inserter {
  probes = 0;
  kicks = 0;
  readonly occupants: Int32Array;
  private readonly hash: BucketHash;
  private readonly salt: number;
  private counter: number;

  constructor(
    private readonly setup: Geometry & Limits,
    key: Key,
  ) {
    this.occupants = new Int32Array(setup.n).fill(NOBODY);
    this.hash = new BucketHash(setup, key);
    this.counter = mix(key[0], key[2]);
    this.salt = mix(key[1], key[3]);
  }

  insert(item: number, pages?: PageCounter): number {
    const { occupants, hash } = this;
    const { maxKicks, maxProbes } = this.setup;
    let homeless = item;
    let evictedFrom = -1;
    this.probes = 0;
    for (this.kicks = 0; ; this.kicks++) {
      const slots = hash.candidates(homeless);
      for (let j = 0; j < slots.length && this.probes !== maxProbes; j++) {
        this.probes++;
        pages?.look(slots[j]);
        if (occupants[slots[j]] !== NOBODY) continue;
        occupants[slots[j]] = homeless;
        return NOBODY;
      }
      if (this.kicks === maxKicks || this.probes === maxProbes) return homeless;
      evictedFrom = this.pickVictim(slots, evictedFrom);
      const evicted = occupants[evictedFrom];
      occupants[evictedFrom] = homeless;
      homeless = evicted;
    }
  }

  private pickVictim(slots: Int32Array, evictedFrom: number): number {
    const { k } = this.setup;
    const position = slots.indexOf(evictedFrom);
    if (position < 0) return slots[this.below(slots.length)];
    const pick = this.below(slots.length - k);
    return slots[pick < position - (position % k) ? pick : pick + k];
  }

  private below(bound: number): number {
    this.counter = (this.counter + 0x9e3779b9) | 0;
    return Math.floor(((mix(this.counter, this.salt) >>> 0) * bound) / 2 ** 32);
  }
}
