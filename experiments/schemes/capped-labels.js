// The rule `labels`, with a :cap on the labels so that a few bits hold them. An insert gives up when its lowest label has
// reached the cap, and a tie goes to the bucket whose labels have the lower sum.
// This is LSA_max, from Alain Espinosa's note of that name in github.com/alainesp/CBG.

/** @type {import("cuckoo-pages").StrategyFunction} */
export function strategy(table) {
  const cap = Number(table.params.cap ?? 4);
  const labels = new Int32Array(table.n);
  table.onDelete((slot) => labels.fill(0, slot, slot + 1));
  return (item) => {
    let [best, second] = [{ slot: -1, label: cap, total: 0 }, cap];
    for (const bucket of table.bucketsOf(item)) {
      const total = bucket.reduce((sum, slot) => sum + labels[slot], 0);
      for (const slot of bucket) {
        table.look(slot);
        const label = labels[slot];
        second = Math.min(second, Math.max(label, best.label));
        if (label < best.label || (label === best.label && total < best.total)) best = { slot, label, total };
      }
    }
    if (best.slot >= 0) labels[best.slot] = Math.min(cap, second + 1);
    return best.slot;
  };
}
