// Planting for two single slots per item. A set is the witness only if its items name each slot at least twice, which
// uniform draws on u slots do about 0.27^u of the time. So the draws are steered, and weighted to undo the steering.

import { memoise } from "../../math/theory/memoise.js";
import { sum } from "../../support/collections.js";
import type { Random } from "./random.js";

/** With this many draws for each slot, uniform draws cover the set often enough. */
const AMPLE_DRAWS = 6;

/**
 * Entry [draws][twice·(slots + 1) + once] is the chance that `draws` uniform draws name each of `twice` given slots at
 * least twice, and each of `once` others at least once.
 */
const coverTable = memoise((slots: number): Float64Array[] => {
  const width = slots + 1;
  const table = [new Float64Array(width * width).fill(1, 0, 1)];
  for (let draws = 1; draws <= AMPLE_DRAWS * slots; draws++) {
    const [fewer, chances] = [table[draws - 1], new Float64Array(width * width)];
    for (let twice = 0; twice <= slots; twice++) {
      for (let once = 0, at = twice * width; twice + once <= slots; once++, at++) {
        const needed = (twice && twice * fewer[at - width + 1]) + (once && once * fewer[at - 1]);
        chances[at] = (needed + (slots - twice - once) * fewer[at]) / slots;
      }
    }
    table.push(chances);
  }
  return table;
});

export function needsSteering(slots: number, items: number): boolean {
  return 2 * items <= AMPLE_DRAWS * slots;
}

/**
 * Writes two slots for each item, so that every slot is named at least twice. `partners` lists, for each slot, those
 * that may follow it in an item. Without steering, all such pairs would be equally likely. The result is the weight
 * that undoes the steering, which is 0 if the draws reached a dead end.
 */
export function drawCovering(rows: Int32Array, items: number, partners: number[][], random: Random): number {
  const slots = partners.length;
  const table = coverTable(slots);
  const firsts = [...partners.keys()].filter((slot) => partners[slot].length > 0);
  const pairs = sum(partners.map(({ length }) => length));
  // `needs` says how often each slot must still be named, and `needing` how many slots need 0, 1 and 2 more.
  const needs = new Int32Array(slots).fill(2);
  const needing = [0, 0, slots];
  // The chance of ending covered after naming a slot that needs 0, 1 or 2 more.
  const coverChances = new Float64Array(3);
  let weight = 1;
  for (let at = 0; at < 2 * items; at++) {
    const once = needing[1];
    const twice = needing[2];
    const chances = table[2 * items - at - 1];
    const now = twice * (slots + 1) + once;
    coverChances[0] = chances[now];
    coverChances[1] = once && chances[now - 1];
    coverChances[2] = twice && chances[now - slots];
    const choices = at % 2 === 0 ? firsts : partners[rows[at - 1]];
    let total = 0;
    for (let index = 0; index < choices.length; index++) total += coverChances[needs[choices[index]]];
    if (total === 0) return 0;
    let slot = -1;
    for (let index = 0, running = 0, mark = random.fraction() * total; running <= mark; index++) {
      slot = choices[index];
      running += coverChances[needs[slot]];
    }
    weight *= total / coverChances[needs[slot]] / (at % 2 === 0 ? 1 : pairs);
    rows[at] = slot;
    if (needs[slot] === 0) continue;
    needing[needs[slot]]--;
    needing[--needs[slot]]++;
  }
  return weight;
}
