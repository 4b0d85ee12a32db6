import fc from "fast-check";
import { expect, test } from "vitest";
import { NOBODY } from "../../src/engine/inserter.js";
import { createFiller, emptyTable } from "../../src/engine/strategies.js";
import { trialOf } from "../../src/questions/load/trial.js";
import { measure } from "../../src/run/measure.js";
import { candidatesOf, instances, policy } from "../helpers/instances.js";

const maxProbes = fc.option(fc.integer({ min: 1, max: 60 }));
const policies = fc.oneof(
  fc.record({ strategy: fc.constant("bfs"), maxKicks: fc.option(fc.nat(4)), maxProbes }),
  fc.record({ strategy: fc.constant("random-walk"), maxKicks: fc.nat(40), maxProbes }),
);

test("no limited strategy beats the exact one on the same instance", () => {
  let beaten = 0;
  const property = fc.property(instances(), policies, ({ geometry, key }, limited) => {
    const [ours, best] = [limited, policy("exact")].map((each) =>
      createFiller({ ...geometry, ...each })(key, geometry.n + 4, 4),
    );
    for (const [stash, item] of ours.entries()) expect(item).toBeLessThanOrEqual(best[stash]);
    if (ours[0] < best[0]) beaten++;
  });
  fc.assert(property, { seed: 4, numRuns: 1500 });
  expect(beaten).toBeGreaterThan(300);
});

test("a larger stash never does worse, and one pass gives what separate passes give", () => {
  const property = fc.property(
    instances(),
    fc.oneof(policies, fc.constant(policy("exact"))),
    ({ geometry }, chosen) => {
      const series = [0, 1, 2, 5].map((stash) => ({ kind: "fill", ...geometry, ...chosen, seed: "1", stash }));
      const run = (some) => measure({ series: some, first: 0, step: 1, count: 1 }, trialOf).flat();
      const items = run(series);
      expect(items).toEqual(items.toSorted((a, b) => a - b));
      expect(items.at(-1)).toBeLessThanOrEqual(geometry.n);
      expect(series.flatMap((each) => run([each]))).toEqual(items);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 400 });
});

test("every item is in one of its own slots or in the stash, exactly once, and limits are kept", () => {
  const property = fc.property(instances(), policies, ({ geometry, key }, chosen) => {
    const candidates = candidatesOf(geometry, key, geometry.n + 5);
    const table = emptyTable({ ...geometry, ...chosen }, key);
    const stash = [];
    for (const item of candidates.keys()) {
      const homeless = table.insert(item);
      if (homeless !== NOBODY) stash.push(homeless);
      if (table.kicks > (chosen.maxKicks ?? Infinity) || table.probes > (chosen.maxProbes ?? Infinity)) return false;
    }
    const occupants = [...table.occupants];
    expect(occupants.every((item, slot) => item === NOBODY || candidates[item].includes(slot))).toBe(true);
    expect([...occupants.filter((item) => item !== NOBODY), ...stash].sort((a, b) => a - b)).toEqual([
      ...candidates.keys(),
    ]);
  });
  fc.assert(property, { seed: 6, numRuns: 800 });
});
