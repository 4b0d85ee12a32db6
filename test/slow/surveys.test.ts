// Only a table of some thousand slots is ever surveyed, which the quick tests are too small for.
import fc from "fast-check";
import { expect, test } from "vitest";
import { fastFiller } from "../../dist/simulation/engine/fast-filler.js";
import { loaderOf } from "../../dist/simulation/engine/load-kernel.js";
import { createFiller } from "../../dist/simulation/engine/strategies.js";
import { countedShapes } from "../helpers/drawn-shapes.js";
import { keyOf, policy } from "../helpers/instances.js";

test("with any tuning, the fast filler rejects the items that searches in order do", () => {
  const stages = fc.record({ lanes: fc.integer({ min: 1, max: 128 }), patience: fc.constantFrom(0, 1, 5, 50, 500) });
  const shapes = countedShapes(4800, 12_000).filter(({ table }) => table.d * table.k <= 8);
  const property = fc.property(
    shapes,
    fc.record({ early: stages, late: stages }),
    fc.nat(),
    ({ table }, tuning, trial) => {
      const call = [keyOf(table, trial), table.n + table.stash + 1, table.stash + 1];
      expect(fastFiller(table, loaderOf(table), tuning)(...call)).toEqual(
        createFiller({ ...table, ...policy("bfs") })(...call),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 600 });
});
