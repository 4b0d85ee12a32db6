// RedisBloom's cuckoo filter, which adds a sub-filter whenever an insert gives up. docs/appendix/estimators.md has its
// rules. Nothing is deleted and only the newest sub-filter kicks, so an older one needs only a count for each bucket.
import { type Key, mix } from "../../model/draw.js";

export interface SubFilter {
  /** The slots in use in each bucket. The number of buckets is a power of two. */
  used: Uint8Array;
  items: number;
}

export interface GrowingShape {
  k: number;
  maxKicks: number;
  fingerprints: number;
}

export class GrowingFilter {
  /** The newest sub-filter comes first. */
  readonly subFilters: SubFilter[] = [];
  /** The inserts so far that found no vacancy, and kicked. */
  walks = 0;
  /** The newest sub-filter's slots. Each holds its item's offset, which is all that a kick needs of a fingerprint. */
  private offsets = new Int32Array();
  /** For each bucket of the newest sub-filter: in how many sub-filters, newest first, it is known to be full. */
  private fullIn = new Uint8Array();
  private item = 0;

  constructor(
    private readonly shape: GrowingShape,
    private readonly key: Key,
    buckets: number,
  ) {
    this.grow(buckets);
  }

  grow(buckets: number): void {
    this.subFilters.unshift({ used: new Uint8Array(buckets), items: 0 });
    this.fullIn = new Uint8Array(buckets);
    this.offsets = new Int32Array(buckets * this.shape.k);
  }

  /** Tries to insert the next item. If that fails, nothing has changed, and the item stays next until `skip`. */
  insert(): boolean {
    const { key, subFilters, item } = this;
    const { k, fingerprints } = this.shape;
    // One hash serves all the sub-filters, so a key's buckets in a larger one follow on from those in a smaller.
    const hash = mix(item ^ key[0], key[1]);
    const offset = mix(((mix(item ^ key[2], key[3]) >>> 0) * (fingerprints / 2 ** 32)) ^ key[1], key[2]);
    for (let age = 0; age < subFilters.length; age++) {
      const subFilter = subFilters[age];
      const { used } = subFilter;
      let bucket = hash & (used.length - 1);
      if (used[bucket] === k) bucket = (hash ^ offset) & (used.length - 1);
      if (used[bucket] === k) continue;
      if (age === 0) this.offsets[bucket * k + used[bucket]] = offset;
      return this.take(subFilter, bucket);
    }
    return this.kickIn(hash, offset);
  }

  skip(): void {
    this.item++;
  }

  private take(subFilter: SubFilter, bucket: number): true {
    subFilter.used[bucket]++;
    subFilter.items++;
    this.item++;
    return true;
  }

  /** Kicks as the strategy `round-robin` does. A walk that gives up is undone by walking it backwards. */
  private kickIn(hash: number, offset: number): boolean {
    const { offsets } = this;
    const { k, maxKicks } = this.shape;
    const [newest] = this.subFilters;
    const mask = newest.used.length - 1;
    let [bucket, homeless] = [hash & mask, offset];
    this.walks++;
    for (let kick = 0; kick < maxKicks; kick++) {
      const slot = bucket * k + (kick % k);
      const evicted = offsets[slot];
      offsets[slot] = homeless;
      homeless = evicted;
      bucket = (bucket ^ homeless) & mask;
      if (newest.used[bucket] === k) continue;
      offsets[bucket * k + newest.used[bucket]] = homeless;
      return this.take(newest, bucket);
    }
    for (let kick = maxKicks - 1; kick >= 0; kick--) {
      bucket = (bucket ^ homeless) & mask;
      const slot = bucket * k + (kick % k);
      const evicted = offsets[slot];
      offsets[slot] = homeless;
      homeless = evicted;
    }
    return false;
  }

  /**
   * The share of the newest sub-filter's buckets that are full in every sub-filter. An insert with two such must kick.
   */
  get blockedShare(): number {
    const { subFilters, fullIn } = this;
    const [{ k }, { length }] = [this.shape, subFilters[0].used];
    let blocked = 0;
    for (let bucket = 0; bucket < length; bucket++) {
      let age = fullIn[bucket];
      while (age < subFilters.length && subFilters[age].used[bucket & (subFilters[age].used.length - 1)] === k) age++;
      fullIn[bucket] = age;
      if (age === subFilters.length) blocked++;
    }
    return blocked / length;
  }
}
