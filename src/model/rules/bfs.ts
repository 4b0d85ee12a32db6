import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";

const UNREACHED = -2;

/** The paper's insert: a breadth-first search for the shortest chain of evictions. If it finds none, nothing moves. */
export function bfs(table: StrategyTable): InsertRule {
  /** For each slot that the search has reached, this is the slot whose item would move into it. */
  const reachedFrom = new Int32Array(table.n).fill(UNREACHED);
  /** The slots that this insert has still to name, with the next one last. */
  let path: number[] = [];

  function pathTo(vacancy: number, lastFull: number): number[] {
    const slots = [vacancy];
    for (let slot = lastFull; slot !== NONE; slot = reachedFrom[slot]) slots.push(slot);
    return slots;
  }

  /** `movers` starts with the new item, and gets each item that could be evicted for it, nearest first. */
  function search(movers: { item: number; from: number; kicks: number }[]): number[] {
    for (const { item, from, kicks } of movers) {
      if (kicks > 0 && !table.mayKick()) break;
      for (const slot of table.slotsOf(item)) {
        const occupant = table.look(slot);
        if (occupant === NONE) return pathTo(slot, from);
        if (reachedFrom[slot] !== UNREACHED || kicks === table.maxKicks) continue;
        reachedFrom[slot] = from;
        movers.push({ item: occupant, from: slot, kicks: kicks + 1 });
      }
    }
    return [];
  }

  return (item, from) => {
    if (from === NONE) {
      const movers = [{ item, from, kicks: 0 }];
      path = search(movers);
      for (let index = 1; index < movers.length; index++) reachedFrom[movers[index].from] = UNREACHED;
    }
    return path.pop() ?? NONE;
  };
}
