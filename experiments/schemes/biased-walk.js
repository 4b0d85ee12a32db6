// A walk that favours the first bucket. If that is full, it evicts there with the chance :bias, and only otherwise turns
// to the other buckets. More items then sit where a look-up starts, at the price of more kicks.
// From Dietzfelbinger, Mitzenmacher and Rink, "Cuckoo Hashing with Pages" (arXiv:1104.5111).

/** @type {import("cuckoo-pages").StrategyFunction} */
export function strategy(table) {
  const bias = Number(table.params.bias ?? 0.9);
  const vacancyIn = (slots) => slots.find((slot) => table.look(slot) < 0);
  const anyOf = (slots) => slots[table.random(slots.length)];
  return (item, from) => {
    const [first, ...others] = table.bucketsOf(item);
    const vacancy = vacancyIn(first);
    if (vacancy !== undefined) return vacancy;
    // The item does not take back the slot that it has just lost, unless it has no other.
    const near = first.filter((slot) => slot !== from);
    const far = others.flat();
    if (far.length === 0 || (near.length > 0 && table.random(1e6) < bias * 1e6))
      return anyOf(near.length > 0 ? near : first);
    return vacancyIn(far) ?? anyOf(far);
  };
}
