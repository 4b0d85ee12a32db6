// A walk that looks one step ahead: it prefers to evict an item that has a vacant slot to go to.
// The idea is that of Kirsch and Mitzenmacher, "The Power of One Move" (INFOCOM 2008), here followed by a random walk.

/** @type {import("cuckoo-pages").StrategyFunction} */
export function strategy(table) {
  const vacancyOf = (item) => table.slotsOf(item).find((slot) => table.look(slot) < 0);
  return (item, from) => {
    const occupants = [];
    for (const slot of table.slotsOf(item)) {
      const occupant = table.look(slot);
      if (occupant < 0) return slot;
      if (slot !== from) occupants.push({ slot, occupant });
    }
    const movable = occupants.find(({ occupant }) => vacancyOf(occupant) !== undefined);
    if (movable) return movable.slot;
    return occupants.length > 0 ? occupants[table.random(occupants.length)].slot : -1;
  };
}
