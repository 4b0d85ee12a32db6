// The rule `labels` as a user would write it, for the benchmark of modules. labels.cpp is the same loop.
export function strategy(table) {
  const labels = new Int32Array(table.n);
  return (item) => {
    const slots = table.slotsOf(item);
    let best = slots[0];
    let second = 2 ** 30;
    table.look(best);
    for (let index = 1; index < slots.length; index++) {
      const slot = slots[index];
      table.look(slot);
      if (labels[slot] < labels[best]) {
        second = labels[best];
        best = slot;
      } else if (labels[slot] < second) second = labels[slot];
    }
    labels[best] = second + 1;
    return best;
  };
}
