// Estimates the chance of failing with a large witness, by splitting, which is also called subset simulation (Au and
// Beck, 2001). Each table has a failure point: the fewest of its items that fail with a large witness. A stage keeps
// the tables whose point is at most some level, copies them, and stirs the copies until they differ. The shares that
// are kept multiply up to the rate. Stored results depend on every constant here, and on the order of the draws.

import type { Geometry } from "../../model/geometry.js";
import { BucketHash } from "../../model/hash.js";
import { GivenCandidates } from "../../simulation/engine/given.js";
import { Witnesses } from "../../simulation/engine/witness.js";
import type { Random } from "./random.js";

/** The number of tables in a stage. A hundred give its share to about 15%. */
const TABLES = { usual: 100, most: 1000 };
/** The share of tables that a stage keeps. More would take more stages, and fewer would leave the copies too alike. */
const KEPT_SHARE = 0.3;
/** In a tiny table one item can be worth many bits. The next stage then has enough tables to keep about this many. */
const FEWEST_KEPT = 15;
/** A stage's tables have at most this many candidates in all, which holds its memory to 16 MiB. */
const MOST_NUMBERS = 2 ** 23;
/** Each copy is stirred this many times. About three of the stirs are accepted. */
const STIRS = 10;
/**
 * A stir redraws a share of the items. That share starts at `first`, and is steered from stage to stage so that the
 * share `accepted` of the stirs is accepted. It moves by a `power` below 1 so as not to overshoot, and `smoothing`
 * keeps it above 0.
 */
const STEERING = { first: 0.3, accepted: 0.3, power: 0.7, smoothing: 0.02 };

/** A sample of the tables whose failure point is at most some level. */
export interface Stage {
  /** The estimated chance that a table's failure point is at most that level. */
  weight: number;
  /** The failure points of the sample, in rising order. */
  failurePoints: number[];
  /** The next stage's level. This stage answers for the numbers of items above it. It is 0 if the run dies out here. */
  next: number;
}

interface SampledTable {
  /** The candidates of the table's items. Slots are numbered below 2^16. */
  rows: Uint16Array;
  failurePoint: number;
}

export function rateAt({ weight, failurePoints }: Stage, items: number): number {
  return (weight * failurePoints.filter((point) => point <= items).length) / failurePoints.length;
}

/**
 * The share of the items to redraw next, given the share of the stirs that were `accepted`. At least one is redrawn.
 */
export function steered(share: number, accepted: number, items: number): number {
  const { power, smoothing } = STEERING;
  const change = ((accepted + smoothing) / (STEERING.accepted + smoothing)) ** power;
  return Math.min(1, Math.max(0.5 / items, share * change));
}

/** Yields stages at ever lower levels, for as long as it is asked to. `size` is that of the largest small witness. */
export function* stages(geometry: Geometry, stash: number, size: number, random: Random): Generator<Stage> {
  const given = new GivenCandidates(geometry);
  const witnesses = new Witnesses(given);
  const hash = new BucketHash(geometry, random.key);
  const { columns } = given;
  let fresh = 0;

  const most = geometry.n + stash;
  // The view leaves room for every rejection, so that the kernel's memory does not grow under it.
  const viewOf = (items: number): Int32Array => given.rows(items, 2 * most);

  /** Redraws `redrawn` items at a time, and undoes each change after which all fit. Returns how many it accepted. */
  const stir = (own: Uint16Array, redrawn: number): number => {
    const items = own.length / columns;
    const rows = viewOf(items);
    let accepted = 0;
    for (let left = STIRS; left > 0; left--) {
      rows.set(own);
      for (let count = 0; count < redrawn; count++) given.write(rows, random.below(items), hash.candidates(fresh++));
      if (!witnesses.failsLarge(items, stash, size)) continue;
      own.set(rows);
      accepted++;
    }
    return accepted;
  };

  /** Puts the items in a random order, and finds their failure point. */
  const shuffled = (own: Uint16Array): SampledTable => {
    const order = new Int32Array(own.length / columns);
    for (let item = 0; item < order.length; item++) order[item] = item;
    random.shuffle(order);
    const rows = viewOf(order.length);
    for (let at = 0, item = 0; item < order.length; item++) {
      for (let column = 0; column < columns; column++) rows[at++] = own[order[item] * columns + column];
    }
    own.set(rows);
    return { rows: own, failurePoint: witnesses.firstLarge(order.length, stash, size) };
  };

  let tables = Array.from({ length: TABLES.usual }, () => {
    const rows = viewOf(most);
    for (let item = 0; item < most; item++) given.write(rows, item, hash.candidates(fresh++));
    return shuffled(new Uint16Array(rows));
  });
  for (let weight = 1, redrawnShare = STEERING.first; ; ) {
    tables.sort((a, b) => a.failurePoint - b.failurePoint || 0);
    // The level lies strictly below one table's own point. Were that table kept, the share would be biased upwards.
    const next = Math.min(most, tables[Math.floor(KEPT_SHARE * tables.length)].failurePoint - 1);
    const survivors = tables.filter(({ failurePoint }) => failurePoint <= next);
    yield {
      weight,
      failurePoints: tables.map(({ failurePoint }) => failurePoint),
      next: survivors.length > 0 ? next : 0,
    };
    if (survivors.length === 0) return;

    const keptShare = survivors.length / tables.length;
    weight *= keptShare;
    const wanted = Math.min(TABLES.most, MOST_NUMBERS / (most * columns), FEWEST_KEPT / keptShare);
    const count = Math.max(TABLES.usual, Math.ceil(wanted));
    const [redrawn, offset] = [Math.ceil(redrawnShare * next), random.fraction()];
    let accepted = 0;
    tables = Array.from({ length: count }, (_, index) => {
      const own = survivors[Math.floor(((index + offset) * survivors.length) / count)].rows.slice(0, next * columns);
      accepted += stir(own, redrawn);
      return shuffled(own);
    });
    redrawnShare = steered(redrawnShare, accepted / (count * STIRS), next);
  }
}
