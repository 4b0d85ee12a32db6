import type { InsertRule, StrategyTable } from "../scheme.js";

/** An item with a single candidate can never move, so its slot gets this label, which is above any that walks give. */
const HIGHEST_LABEL = 2 ** 31 - 1;

/**
 * Khosla's rule (arXiv:1611.07786). A slot's label estimates how many kicks it takes to free the slot. An item takes its
 * candidate with the lowest label, and that label becomes 1 + the lowest label of the item's other candidates.
 */
export function labels(table: StrategyTable): InsertRule {
  const labelOf = new Int32Array(table.n);
  table.onDelete((slot) => {
    labelOf[slot] = 0;
  });
  return (item) => {
    const slots = table.slotsOf(item);
    let best = 0;
    let second = HIGHEST_LABEL - 1;
    for (let index = 0; index < slots.length; index++) {
      table.look(slots[index]);
      if (index === 0) continue;
      second = Math.min(second, Math.max(labelOf[slots[index]], labelOf[slots[best]]));
      if (labelOf[slots[index]] < labelOf[slots[best]]) best = index;
    }
    labelOf[slots[best]] = second + 1;
    return slots[best];
  };
}
