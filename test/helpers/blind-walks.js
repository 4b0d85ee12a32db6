// The rate at which blind walks give up, far below any count, and by other means than the tail's. Walks are kept alive
// on purpose: each step goes to an occupied candidate, and is weighed by the chance that a real one would have.

import { Random } from "../../dist/failure/witnesses/random.js";
import { BucketHash } from "../../dist/model/hash.js";
import { configurationKey } from "../../dist/model/keys.js";
import { NOBODY } from "../../dist/simulation/engine/inserter.js";
import { createInserter } from "../../dist/simulation/engine/strategies.js";

const WALKS = 20_000;

/** A walk leaves the table alone, and keeps its own moves as a list from the last. */
function occupantFor(walk, slot, occupants) {
  for (let move = walk; move.before; move = move.before) if (move.slot === slot) return move.before.homeless;
  return occupants[slot];
}

/** The chance that one more insert gives up. After each step the walks are drawn again, in proportion to their weights. */
function hazardOf(table, hash, occupants, random) {
  let walks = Array.from({ length: WALKS }, (_, index) => ({ homeless: table.n + index }));
  let chance = 1;
  for (let look = 0; look <= table.maxKicks; look++) {
    const steps = walks.flatMap((before) =>
      [...hash.candidates(before.homeless)]
        .filter((slot) => occupants[slot] !== NOBODY)
        .map((slot) => ({ before, slot })),
    );
    chance *= steps.length / (WALKS * table.d * table.k);
    if (chance === 0) return 0;
    walks = walks.map(() => {
      const { before, slot } = steps[random.below(steps.length)];
      return { before, slot, homeless: occupantFor(before, slot, occupants) };
    });
  }
  return chance;
}

/** The expected give-ups of a fill. The hazard rises at least as the load, so this is the most that it can add up to. */
export function blindGiveUps(table) {
  const key = configurationKey("weighed", table);
  const inserter = createInserter({ ...table, maxKicks: 10_000 }, key);
  const [hash, random] = [new BucketHash(table, key), new Random(key, 0)];
  const hazardAt = (first, items) =>
    inserter.insertUntilFailure(first, items) === items && hazardOf(table, hash, inserter.occupants, random);
  const earlier = Math.floor(0.7 * table.items);
  const [low, high] = [hazardAt(0, earlier), hazardAt(earlier, table.items)];
  const power = Math.max(1, Math.log(high / low) / Math.log(table.items / earlier));
  return (table.items * high) / (power + 1);
}
