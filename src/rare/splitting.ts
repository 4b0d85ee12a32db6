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

/** A sample of the tables whose time is at most some level. */
export interface Stage {
  /** The estimated chance of that level. */
  weight: number;
  /** Rising. */
  times: number[];
  /** The next stage's level. This stage answers for the numbers of items above it, and the last stage for all. */
  next: number;
}

/** Items are numbers for the hash, and a fresh one is the next that was never used. */
interface Sample {
  items: Int32Array;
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

  // Room for every rejection, so that the memory does not grow under a view.
  const load = (items: Int32Array): Int32Array => {
    const rows = given.rows(items.length, 2 * items.length);
    for (let at = 0; at < items.length; at++) given.write(rows, at, hash.candidates(items[at]));
    return rows;
  };
  const timeOf = (items: Int32Array): number => witnesses.firstLarge(items.length, stash, size);

  /** Redraws so many items at a time, and undoes each change after which the items no longer fail. */
  const stir = (items: Int32Array, redrawn: number): number => {
    const rows = load(items);
    const saved = { items: items.slice(), rows: new Int32Array(items.length * columns) };
    let kept = 0;
    for (let left = STIRS; left > 0; left--) {
      saved.items.set(items);
      saved.rows.set(rows);
      for (let count = 0; count < redrawn; count++) {
        const at = random.below(items.length);
        items[at] = fresh++;
        given.write(rows, at, hash.candidates(items[at]));
      }
      if (timeOf(items) < Infinity) kept++;
      else {
        items.set(saved.items);
        rows.set(saved.rows);
      }
    }
    return kept;
  };
  const sampleOf = (items: Int32Array): Sample => {
    load(items);
    return { items, time: timeOf(items) };
  };

  const most = geometry.n + stash;
  let samples = Array.from({ length: TABLES.usual }, () => sampleOf(new Int32Array(most).map(() => fresh++)));
  for (let weight = 1, share = SHARE; ; ) {
    samples.sort((a, b) => a.time - b.time || 0);
    // Strictly below an order statistic, which is what keeps a level that the sample chose from biasing the share.
    const next = Math.min(most, samples[Math.floor(SHARE * samples.length)].time - 1);
    const survivors = samples.filter(({ time }) => time <= next);
    yield { weight, times: samples.map(({ time }) => time), next: survivors.length > 0 ? next : 0 };
    if (survivors.length === 0) return;

    const surviving = survivors.length / samples.length;
    weight *= surviving;
    const count = Math.min(TABLES.most, Math.max(TABLES.usual, Math.ceil(FEWEST_KEPT / surviving)));
    const [redrawn, offset] = [Math.ceil(share * next), random.fraction()];
    let kept = 0;
    samples = Array.from({ length: count }, (_, index) => {
      const items = survivors[Math.floor(((index + offset) * survivors.length) / count)].items.slice(0, next);
      kept += stir(items, redrawn);
      random.shuffle(items);
      return sampleOf(items);
    });
    share = Math.min(1, Math.max(0.5 / next, share * ((kept / (count * STIRS) + 0.02) / (SHARE + 0.02)) ** 0.7));
  }
}
