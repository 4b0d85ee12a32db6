// docs/architecture.md says that a variant with no `theory` is only counted. This adds one, and changes nothing else.
import { expect, test, vi } from "vitest";
import { estimatorsFor } from "../../src/failure/methods/choose.js";
import { smallClasses } from "../../src/failure/witnesses/classes.js";
import { largeWitnessRate } from "../../src/math/theory/formula/large-witness.js";
import { BucketHash } from "../../src/model/hash.js";
import { loadDirectCommand, loadStudy } from "../../src/questions/index.js";
import { calculateTheory } from "../../src/questions/theory-cells.js";
import { loaderOf } from "../../src/simulation/engine/load-kernel.js";
import { keyOf } from "../helpers/instances.js";
import { StandInRunner } from "../helpers/stand-in-runner.js";
import { study } from "../helpers/studies.js";

vi.mock("../../src/model/variants.js", async (original) => {
  const real = await original();
  real.VARIANT_TRAITS.novel = { isAligned: false, bucket: "any-slots", anchorsPerPage: (_k, t) => t };
  real.VARIANT_TRAITS.shapeless = { isAligned: false, bucket: "spiral", anchorsPerPage: (_k, t) => t };
  real.VARIANTS.push("novel");
  return real;
});

const FLAGS = { variant: "novel", n: ["64"] };
const [table] = study("failure", { ...FLAGS, items: "50" }).goals;

test("it has no limit, bound or estimate, and no other variant's theory can be had for it by accident", async () => {
  const threshold = await loadStudy("threshold");
  const [goal] = study("threshold", FLAGS).goals;
  expect(threshold.summarize([threshold.measures.fill.tally(goal).of(50)]).rows).toMatchObject([{ limit: null }]);
  expect(calculateTheory(table)).toMatchObject({ limit: null, lower_bound: null });
  expect([table, { ...table, strategy: "bfs", maxKicks: 3 }].map(estimatorsFor)).toEqual([[], []]);
  expect(() => smallClasses(table)).toThrow(/novel has no theory/);
  expect(() => largeWitnessRate(table, 25)).toThrow(/novel has no theory/);
});

test.each(["rare", "formula", "tail"])("--method %s refuses it, and names the count", (method) => {
  expect(() => study("failure", { ...FLAGS, items: "9", method })).toThrow(
    /not cover --variant novel; use --method trials/,
  );
});

test("a variant with a new shape of bucket is not hashed as choose-k", () => {
  const shapeless = { ...table, variant: "shapeless" };
  expect(() => new BucketHash(shapeless, keyOf(table))).toThrow(/cannot draw the buckets of shapeless/);
  expect(() => loaderOf(shapeless)).toThrow(/cannot draw the buckets of shapeless/);
});

test("it has no filter", () => {
  expect(() => study("threshold", { ...FLAGS, fingerprint: "8" })).toThrow(/no filter layout is known/);
});

test("it is sized by counting", async () => {
  const runner = new StandInRunner(({ kind, n, items }) =>
    kind === "stop" ? Math.min(items, n / 2) : Number(items > n / 2),
  );
  const size = await loadDirectCommand("size");
  const { rows } = await size({ variant: "novel", items: "1000", failure: "1e-2" }, [], () => {}).answer({ runner });
  expect(rows).toMatchObject([{ method: "trials", n: 2000 }]);
});
