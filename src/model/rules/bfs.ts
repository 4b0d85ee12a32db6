import { type InsertRule, NONE, type StrategyTable } from "../scheme.js";

/** The paper's insert: a breadth-first search for the shortest chain of evictions. If it finds none, nothing moves. */
export function bfs(table: StrategyTable): InsertRule {
  /** For each slot that a search has reached: the slot whose item would move into it, and the number of that search. */
  const reachedFrom = new Int32Array(table.n);
  const reachedIn = new Float64Array(table.n);
  let searches = 0;
  /** The slots that this insert has still to name, with the next one last. */
  let path: number[] = [];

  function pathTo(vacancy: number, lastFull: number): number[] {
    const slots = [vacancy];
    for (let slot = lastFull; slot !== NONE; slot = reachedFrom[slot]) slots.push(slot);
    return slots;
  }

  function search(newItem: number): number[] {
    searches++;
    const movers = [{ item: newItem, from: NONE, kicks: 0 }];
    for (const { item, from, kicks } of movers) {
      for (const slot of table.slotsOf(item)) {
        const occupant = table.look(slot);
        if (occupant === NONE) return pathTo(slot, from);
        if (reachedIn[slot] === searches) continue;
        reachedIn[slot] = searches;
        reachedFrom[slot] = from;
        if (kicks < table.maxKicks) movers.push({ item: occupant, from: slot, kicks: kicks + 1 });
      }
    }
    return [];
  }

  return (item, from) => {
    if (from === NONE) path = search(item);
    return path.pop() ?? NONE;
  };
}
