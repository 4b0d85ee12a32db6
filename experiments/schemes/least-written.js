// Takes a vacant slot, or else evicts from the slot that has been written least.
// From Sun and others, "MinCounter: An Efficient Cuckoo Hashing Scheme for Cloud Storage Systems" (MSST 2015).

/** @type {import("cuckoo-pages").StrategyFunction} */
export function strategy(table) {
  const writes = new Uint32Array(table.n);
  return (item) => {
    const slots = table.slotsOf(item);
    const slot = slots.find((each) => table.look(each) < 0) ?? slots.reduce((a, b) => (writes[b] < writes[a] ? b : a));
    writes[slot]++;
    return slot;
  };
}
