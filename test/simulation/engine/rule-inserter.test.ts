// The plain rules of model/rules/ are the definition of each strategy, and the kernel is their fast copy.
import fc from "fast-check";
import { expect, test } from "vitest";
import { STRATEGIES, STRATEGY_NAMES } from "../../../src/model/strategies.js";
import { KernelInserter } from "../../../src/simulation/engine/kernel-inserter.js";
import { lifeFails } from "../../../src/simulation/engine/life.js";
import { RuleInserter } from "../../../src/simulation/engine/rule-inserter.js";
import { createFiller, createInserter, instanceOf } from "../../../src/simulation/engine/strategies.js";
import {
  backupInstances,
  candidatesOf,
  instances,
  keyOf,
  policy,
  rejectedByMatching,
} from "../../helpers/instances.js";
import { PlainTable } from "../../helpers/plain-table.js";

const limits = fc.record({ maxKicks: fc.nat(30), maxProbes: fc.option(fc.integer({ min: 1, max: 60 })) });

/** Fills a table past its end and then churns it, and lists what each insert did. */
function history(table, n) {
  const live = n + 2;
  const inserts = Array.from({ length: 2 * live }, (_, item) => {
    const wasInSlot = item >= live && table.remove(item - live);
    return [wasInSlot, table.insert(item, true), table.probes, table.kicks, table.pages];
  });
  return { inserts, occupants: [...table.occupants] };
}

test.each(STRATEGY_NAMES.filter((name) => STRATEGIES[name].kernelRule))(
  "the kernel's %s makes the choices and counts of its plain rule",
  (strategy) => {
    fc.assert(
      fc.property(instances(8), limits, ({ geometry, key }, limit) => {
        const setup = { ...geometry, ...policy(strategy, limit) };
        expect(history(new KernelInserter(setup, key), geometry.n)).toEqual(
          history(new RuleInserter(setup, key), geometry.n),
        );
      }),
      { seed: 41, numRuns: 120 },
    );
  },
);

test.each(["labels", "emptier-bucket"])("%s does what an independent table does", (strategy) => {
  fc.assert(
    fc.property(instances(8), fc.nat(30), ({ geometry, key }, maxKicks) => {
      const setup = { ...geometry, ...policy(strategy, { maxKicks }) };
      const live = geometry.n + 2;
      const plain = new PlainTable(setup, key, candidatesOf(geometry, key, 2 * live));
      const { inserts } = history(createInserter(setup, key), geometry.n);
      for (const [item, [, homeless, probes, kicks, pages]] of inserts.entries()) {
        if (item >= live) plain.remove(item - live);
        expect({ homeless, probes, kicks, pages }).toEqual(plain.insert(item));
      }
    }),
    { seed: 42, numRuns: 100 },
  );
});

test("a fill that counts nothing rejects the same items as counted inserts", () => {
  fc.assert(
    fc.property(
      instances(8),
      fc.constantFrom("labels", "emptier-bucket"),
      limits,
      ({ geometry, key }, strategy, limit) => {
        const setup = { ...geometry, ...policy(strategy, limit) };
        const table = createInserter(setup, key);
        const failing = Array.from({ length: geometry.n + 3 }, (_, item) => item).filter(
          (item) => table.insert(item) >= 0,
        );
        expect(createFiller(setup)(key, geometry.n + 3, 3)).toEqual(failing.slice(0, 3));
      },
    ),
    { seed: 43, numRuns: 100 },
  );
});

test("on backup pages, exact and bfs reject what a plain matching does, also under churn", () => {
  fc.assert(
    fc.property(backupInstances(), fc.nat(2), ({ geometry, key }, stash) => {
      const { n } = geometry;
      const instance = instanceOf(geometry, key);
      const candidates = Array.from({ length: 3 * n + 3 }, (_, item) => instance.candidates(item));
      for (const strategy of ["exact", "bfs"])
        expect(createFiller({ ...geometry, ...policy(strategy) })(key, n + 3, 3)).toEqual(
          rejectedByMatching(candidates, 3),
        );
      const items = Math.ceil(0.8 * n);
      const fails = (first) => rejectedByMatching(candidates.slice(first, first + items), stash + 1).length > stash;
      const failsSomeTime = Array.from({ length: items + 1 }, (_, first) => first).some(fails);
      expect(lifeFails({ ...geometry, ...policy("exact"), items, stash, churn: 1 })(key)).toBe(failsSomeTime);
    }),
    { seed: 44, numRuns: 150 },
  );
});

test("a backup page is k distinct slots of one page and then single slots, all drawn evenly", () => {
  const geometry = { variant: "backup-page", d: 3, k: 3, t: 8, n: 32 };
  const instance = instanceOf(geometry, keyOf(geometry));
  const named = Array.from({ length: 5 }, () => new Array(32).fill(0));
  for (let item = 0; item < 32_000; item++) {
    const slots = instance.candidates(item);
    const first = slots.slice(0, 3);
    if (new Set(first).size < 3 || new Set(first.map((slot) => slot >> 3)).size > 1) expect.fail(`${slots}`);
    for (const [position, slot] of slots.entries()) named[position][slot]++;
  }
  expect(instance.bucketSizes(31_999)).toEqual([3, 1, 1]);
  // Each count has a mean of 1,000 and a standard deviation of 31.
  expect(named.flat().filter((count) => Math.abs(count - 1000) > 4.5 * 31)).toEqual([]);
});

test("counts stay right after the stamps of 65,535 inserts wrap round", () => {
  const setup = { variant: "choose-k", d: 2, k: 2, t: 4, n: 64, ...policy("uniform-walk", { maxKicks: 9 }) };
  const totals = [KernelInserter, RuleInserter].map((Table) => {
    const table = new Table(setup, keyOf(setup));
    let total = 0;
    for (let item = 0; item < 70_000; item++) {
      if (item >= 50) table.remove(item - 50);
      table.insert(item, true);
      total += table.probes + 1000 * table.pages;
    }
    return total;
  });
  expect(totals[1]).toBe(totals[0]);
});
