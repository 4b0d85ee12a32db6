// The user's own buckets, from the flag to the rows and back. test/engine holds their fills to plain algorithms.
import fc from "fast-check";
import { expect, test } from "vitest";
import { configurationKey } from "../../src/model/keys.js";
import { listedBuckets, shortVariant } from "../../src/model/variants.js";
import { parseGeometries } from "../../src/request/grid.js";
import { versionFor } from "../../src/simulation/run/journal/format.js";
import { candidatesOf, keyOf, ownShapes } from "../helpers/instances.js";

function gridOf(flags) {
  const notes = [];
  const cells = parseGeometries({ n: ["960"], ...flags }, (note) => notes.push(note));
  return { cells: cells.map(({ variant, k, t }) => `${variant} ${k} ${t}`), notes };
}

const pairs = (t) => Array.from({ length: t }, (_, a) => Array.from({ length: a }, (_, b) => `${b}+${a}`)).flat();

test.each([
  ["ring:0+1", 3, "0,1,1,2,2,0"],
  ["ring:2+0/0+1", 3, "2,0,0,1,1,2,0,1,1,2,2,0"],
  ["line:0+2/3+1", 4, "0,2,1,3,3,1"],
  ["list:0+1/2+1/0+1", 4, "0,1,2,1,0,1"],
])("%s in a page of %i has these buckets", (variant, t, slots) => {
  expect(listedBuckets({ variant, t }).join()).toBe(slots);
});

test("every bucket is one of its page's, and each is drawn as often as it is listed", () => {
  const check = (shape) => {
    const { k, t } = shape;
    const geometry = { ...shape, d: 2, n: 5 * t };
    const listed = listedBuckets(shape);
    const wanted = Array.from({ length: listed.length / k }, (_, row) => listed.slice(row * k, row * k + k).join());
    const drawn = candidatesOf(geometry, keyOf(geometry), 3000).map((slots) =>
      slots
        .slice(k)
        .map((slot) => slot - t * Math.floor(slots[k] / t))
        .join(),
    );
    expect(new Set(drawn)).toEqual(new Set(wanted));
    for (const bucket of new Set(wanted)) {
      const [count, mean] = [drawn, wanted].map(
        (all) => (3000 * all.filter((each) => each === bucket).length) / all.length,
      );
      expect(Math.abs(count - mean)).toBeLessThan(5 * Math.sqrt(mean));
    }
  };
  fc.assert(fc.property(ownShapes(), check), { seed: 1, numRuns: 30 });
});

test("with one key, a line of runs makes the very instance that overlap does", () => {
  const overlap = { variant: "overlap", d: 3, k: 2, t: 8, n: 800 };
  const key = keyOf(overlap);
  expect(candidatesOf({ ...overlap, variant: "line:0+1" }, key, 500)).toEqual(candidatesOf(overlap, key, 500));
});

test.each([
  [{ variant: "ring", k: "2,3" }, ["ring:0+1 2 8", "ring:0+1+2 3 8"]],
  [{ variant: "overlap, RING: 0+01 + 3" }, ["overlap 2 8", "ring:0+1+3 3 8"]],
  [{ variant: "ring,ring:0+1,line:0+1+2", k: "2,3" }, ["ring:0+1 2 8", "ring:0+1+2 3 8", "line:0+1+2 3 8"]],
  [{ variant: "all" }, ["choose-k 2 8", "overlap 2 8", "disjoint 2 8"]],
])("%o is the grid %o", (flags, cells) => {
  expect(gridOf(flags)).toEqual({ cells, notes: [] });
});

test("pages that are too small or too large are left out of a grid, with a note", () => {
  expect(gridOf({ variant: "ring:0+4", t: "4,5,n", n: ["9600"] })).toEqual({
    cells: ["ring:0+4 2 5"],
    notes: [expect.stringMatching(/t=4: a pattern must fit/), expect.stringMatching(/t=9600: .* at most 4096/)],
  });
});

test.each([
  [{ variant: "ring:" }, /empty pattern; write it as ring:0\+1\/0\+3$/],
  [{ variant: "line:0+1//0+2" }, /empty pattern; write it as line:/],
  [{ variant: "list" }, /no colon .*; write it as list:0\+1\//],
  [{ variant: "ring:1+1" }, /slot 1 twice .*; write it as/],
  [{ variant: "ring:0+-1" }, /not slot numbers joined by \+; write it as/],
  [{ variant: "ring:0,1" }, /comma before a slot; .* as in ring:0\+1/],
  [{ variant: "ring:0+1/0+1+2" }, /patterns of 2 and of 3 slots.*; write it as/],
  [{ variant: "list:0+8" }, /has slot 8 and --t is 8.*; raise --t to 9 .* as in list:0\+7$/],
  [{ variant: "overlap,ring:0+1+3", k: "2" }, /buckets of 3, but --k is 2; write --k 3/],
  [{ variant: "ring", fingerprint: "8" }, /no filter layout .*; use choose-k/],
  [{ variant: `list:${pairs(96).join("/")}`, t: "96" }, /^.{0,200}at most 4096 such buckets/],
])("%o is refused", (flags, message) => {
  expect(() => gridOf(flags)).toThrow(message);
});

test("the whole of a long text decides the trials, and leaves room for the seed", () => {
  const [one, other] = ["0+1", "0+2"].map((last) => `list:${pairs(40).join("/")}/${last}`);
  const keyFor = (variant, seed) => configurationKey(seed, { variant, d: 2, k: 2, t: 40, n: 400 }).join();
  const seeds = Array.from({ length: 300 }, (_, index) => `${"s".repeat(40)}${index}`);
  expect(new Set([one, other].flatMap((variant) => seeds.map((seed) => keyFor(variant, seed)))).size).toBe(600);
  expect(shortVariant(one)).toMatch(/^list:0\+1\/.{0,19}$/);
  expect(shortVariant(one)).not.toBe(shortVariant(other));
});

test("their journals are refused by releases that do not know them", () => {
  const versions = ["overlap", "ring:0+1"].map((variant) => versionFor({ kind: "fill", strategy: "exact", variant }));
  expect(versions).toEqual([1, 4]);
});
