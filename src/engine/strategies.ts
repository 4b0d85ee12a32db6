import type { Geometry } from "../model/geometry.js";
import type { Key } from "../model/keys.js";
import type { ValueOf } from "../model/settings.js";
import { BreadthFirst } from "./breadth-first.js";
import { type Filler, fastFiller } from "./fast-filler.js";
import { type Inserter, type Limits, NOBODY } from "./inserter.js";
import { RandomWalk } from "./random-walk.js";

const INSERTERS = { bfs: BreadthFirst, "random-walk": RandomWalk };

export type Strategy = ValueOf<"strategy">;

/** How items are inserted. `exact` has no limits and no single inserts to count. */
export interface Policy extends Limits {
  strategy: Strategy;
}

/** The most that any strategy needs: 12 for occupant, queue and parent, and the rest for labels, bits and pages. */
export const BYTES_PER_SLOT = 16;

export function isWalk(strategy: Strategy): boolean {
  return strategy === "random-walk";
}

/** If not, the table takes every item that can be placed, as theory assumes. */
export function canGiveUp({ maxKicks, maxProbes }: Limits): boolean {
  return maxKicks !== null || maxProbes !== null;
}

export function emptyTable(setup: Geometry & Policy, key: Key): Inserter {
  if (setup.strategy === "exact") throw new TypeError("the exact filler does not insert one item at a time");
  return new INSERTERS[setup.strategy](setup, key);
}

export function createFiller(setup: Geometry & Policy): Filler {
  if (setup.strategy === "exact") return fastFiller(setup);
  return (key: Key, limit: number, wanted: number): number[] => {
    const table = emptyTable(setup, key);
    const rejected: number[] = [];
    for (let item = 0; item < limit && rejected.length < wanted; item++) {
      if (table.insert(item) !== NOBODY) rejected.push(item);
    }
    return rejected;
  };
}
