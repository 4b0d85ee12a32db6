// The chance of failing with a large witness, by subset simulation. A table's time is the fewest of its items that
// fail so. Each stage keeps the tables whose time is earliest, copies them, and stirs the copies until they differ.
import { GivenCandidates } from "../engine/given.js";
import { Witnesses } from "../engine/witness.js";
import type { Geometry } from "../model/geometry.js";
import { BucketHash } from "../model/hash.js";
import type { Random } from "./random.js";

const TABLES = { usual: 100, most: 1000 };
/** The share of tables that a stage keeps, and of stirs that should be kept. */
const SHARE = 0.3;
const STIRS = 10;
/** In a tiny table one item can be worth many bits. The next stage then has enough tables to keep about so many. */
const FEWEST_KEPT = 15;
const MOST_NUMBERS = 2 ** 23;

/** A sample of the tables whose time is at most some level. */
export interface Stage {
  /** The estimated chance of that level. */
  weight: number;
  /** Rising. */
  times: number[];
  /** The next stage's level. This stage answers for the numbers of items above it, and the last stage for all. */
  next: number;
}

/** Its rows of candidates. Slots are numbered below 2^16. */
interface Sample {
  rows: Uint16Array;
  time: number;
}

export function rateAt({ weight, times }: Stage, items: number): number {
  return (weight * times.filter((time) => time <= items).length) / times.length;
}

/** Goes on to ever earlier levels for as long as it is asked to. `size` is that of the largest small witness. */
export function* stages(geometry: Geometry, stash: number, size: number, random: Random): Generator<Stage> {
  const given = new GivenCandidates(geometry);
  const witnesses = new Witnesses(given);
  const hash = new BucketHash(geometry, random.key);
  const { columns } = given;
  let fresh = 0;

  const most = geometry.n + stash;
  // With room for every rejection, so that the memory does not grow under the view.
  const viewOf = (items: number): Int32Array => given.rows(items, 2 * most);

  /** Redraws so many items at a time, and undoes each change after which the items no longer fail. */
  const stir = (own: Uint16Array, redrawn: number): number => {
    const items = own.length / columns;
    const rows = viewOf(items);
    let kept = 0;
    for (let left = STIRS; left > 0; left--) {
      rows.set(own);
      for (let count = 0; count < redrawn; count++) given.write(rows, random.below(items), hash.candidates(fresh++));
      if (!witnesses.failsLarge(items, stash, size)) continue;
      own.set(rows);
      kept++;
    }
    return kept;
  };

  /** Puts the items in a random order, and finds their time. */
  const sampleOf = (own: Uint16Array): Sample => {
    const order = new Int32Array(own.length / columns).map((_, item) => item);
    random.shuffle(order);
    const rows = viewOf(order.length);
    for (let at = 0, item = 0; item < order.length; item++) {
      for (let column = 0; column < columns; column++) rows[at++] = own[order[item] * columns + column];
    }
    own.set(rows);
    return { rows: own, time: witnesses.firstLarge(order.length, stash, size) };
  };

  let samples = Array.from({ length: TABLES.usual }, () => {
    const rows = viewOf(most);
    for (let item = 0; item < most; item++) given.write(rows, item, hash.candidates(fresh++));
    return sampleOf(new Uint16Array(rows));
  });
  for (let weight = 1, share = SHARE; ; ) {
    samples.sort((a, b) => a.time - b.time || 0);
    // Strictly below an order statistic, which is what keeps a level that the sample chose from biasing the share.
    const next = Math.min(most, samples[Math.floor(SHARE * samples.length)].time - 1);
    const survivors = samples.filter(({ time }) => time <= next);
    yield { weight, times: samples.map(({ time }) => time), next: survivors.length > 0 ? next : 0 };
    if (survivors.length === 0) return;

    const surviving = survivors.length / samples.length;
    weight *= surviving;
    const wanted = Math.min(TABLES.most, MOST_NUMBERS / (most * columns), FEWEST_KEPT / surviving);
    const count = Math.max(TABLES.usual, Math.ceil(wanted));
    const [redrawn, offset] = [Math.ceil(share * next), random.fraction()];
    let kept = 0;
    samples = Array.from({ length: count }, (_, index) => {
      const own = survivors[Math.floor(((index + offset) * survivors.length) / count)].rows.slice(0, next * columns);
      kept += stir(own, redrawn);
      return sampleOf(own);
    });
    share = Math.min(1, Math.max(0.5 / next, share * ((kept / (count * STIRS) + 0.02) / (SHARE + 0.02)) ** 0.7));
  }
}
