// Inserts the items of a trap with the real strategy, and records how near that came to failing.
import { NONE, type StrategyFunction, type StrategyTable } from "../../model/scheme.js";
import type { Random } from "../witnesses/random.js";

/** A tiny table. Its first slots are those of a site, and each outsider has further slots that no other item names. */
export interface Trap {
  n: number;
  /** The page of each of the site's slots. */
  pages: number[];
  /** The buckets of each item, and the same slots in one list. */
  buckets: number[][][];
  slots: number[][];
}

export interface TrapRules {
  strategy: StrategyFunction;
  d: number;
  k: number;
  maxKicks: number;
  stash: number;
}

/**
 * A run's progress is its longest insert, in steps that found no vacancy, plus maxKicks + 1 for each item that was
 * stashed before it. The run can be repeated up to any progress from its draws, and then go on in another way.
 */
export interface TrapRun {
  trap: Trap;
  /** The random draws of the strategy and of the items' order, as fractions. */
  draws: number[];
  /** Entry p is how many draws had been made when the progress passed p. The length of this list is the progress. */
  drawsAt: number[];
  /** Whether the run evicted an item from every page of its site. */
  usesWholeSite: boolean;
}

/** The progress at which the stash overflows. */
export function failingProgress({ maxKicks, stash }: TrapRules): number {
  return (stash + 1) * (maxKicks + 1);
}

/** `draws` are used first, and then fresh ones are added to that list. */
export function runTrap(trap: Trap, rules: TrapRules, draws: number[], random: Random): TrapRun {
  const { d, k, maxKicks, stash } = rules;
  const occupants: number[] = new Array(trap.n).fill(NONE);
  let [used, kicks, stashed] = [0, 0, 0];
  const table: StrategyTable = {
    n: trap.n,
    d,
    k,
    t: trap.n,
    params: {},
    maxKicks,
    slotsOf: (item) => trap.slots[item],
    bucketsOf: (item) => trap.buckets[item],
    look: (slot) => occupants[slot],
    random(bound) {
      if (used === draws.length) draws.push(random.fraction());
      return Math.floor(draws[used++] * bound);
    },
    mayKick: () => kicks < maxKicks,
    onDelete: () => {},
  };
  const rule = rules.strategy(table);
  const drawsAt: number[] = [];
  const quietPages = new Set(trap.pages);
  const waiting = trap.slots.map((_, item) => item);
  while (waiting.length > 0 && stashed <= stash) {
    // The next item is drawn only now, so that the copies of a run go on in different orders.
    const [item] = waiting.splice(table.random(waiting.length), 1);
    kicks = 0;
    for (let [inHand, from] = [item, NONE]; ; kicks++) {
      const slot = rule(inHand, from, kicks);
      if (slot !== NONE && occupants[slot] === NONE) {
        occupants[slot] = inHand;
        break;
      }
      if (quietPages.size > 0) quietPages.delete(trap.pages[slot]);
      const givesUp = slot === NONE || kicks === maxKicks;
      const progress = givesUp ? ++stashed * (maxKicks + 1) : stashed * (maxKicks + 1) + kicks + 1;
      while (drawsAt.length < progress) drawsAt.push(used);
      if (givesUp) break;
      const evicted = occupants[slot];
      occupants[slot] = inHand;
      inHand = evicted;
      from = slot;
    }
  }
  return { trap, draws, drawsAt, usesWholeSite: quietPages.size === 0 };
}
