import { expect, test } from "vitest";
import { parseFractions, parseInteger, parseIntegers } from "../../src/request/numbers.js";
import { parseStudy } from "../../src/request/study.js";

function study(command, flags) {
  const notes = [];
  return { goals: parseStudy(command, flags, (note) => notes.push(note)).goals, notes };
}

test.each([
  ["1209600", 1209600],
  ["1,209,600", 1209600],
  ["1_209_600", 1209600],
  ["1.2e6", 1200000],
  ["2^20", 1048576],
])("%s is a whole number", (text, value) => expect(parseInteger("--n", text, 1, 1e9)).toBe(value));

test.each(["", " ", "16abc", "0x10", "1.5", "1e-1", "-1", "0", "1,20", "_1", "Infinity", "NaN", "2^2^2", "1e999"])(
  "%j is refused as a size",
  (text) => expect(() => parseInteger("--n", text, 1, 1e9)).toThrow(/^--n /),
);

test("lists and ranges expand in order, without repeats", () => {
  expect(parseIntegers("--t", "8, 2..4,3,10..16:3,2^5", 1, 99)).toEqual([8, 2, 3, 4, 10, 13, 16, 32]);
  expect(parseIntegers("--items", "1,100,000", 1, 1e9)).toEqual([1_100_000]);
  expect(parseFractions("--load", "0.80..0.83:0.01,81%,92.5%,.9..1:5%")).toEqual([
    0.8, 0.81, 0.82, 0.83, 0.925, 0.9, 0.95, 1,
  ]);
  expect(parseFractions("--load", "0.9..0.9003:0.0001")).toEqual([0.9, 0.9001, 0.9002, 0.9003]);
});

test("a sweep climbs the ladder from k, and says which disjoint cells it leaves out", () => {
  const { goals, notes } = study("sweep", { k: "3" });
  const pageSizes = (name) => goals.filter(({ variant }) => variant === name).map(({ t }) => t);
  expect(pageSizes("overlap")).toEqual([3, 4, 5, 6, 8, 10, 12, 16, 24, 32, 64, 128, 256, 1209600]);
  expect(pageSizes("disjoint")).toEqual([3, 6, 12, 24, 1209600]);
  expect(notes).toEqual([expect.stringMatching(/disjoint with k=3 at t=4, 5, 8, 10, 16, 32, 64, 128, 256/)]);
});

test("n is rounded down to whole pages, with a note, and cells that coincide run once", () => {
  const { goals, notes } = study("threshold", { t: "7,n,100", n: ["100"], variant: "CUCKOO-CHOOSE_K,Choose-K" });
  expect(goals.map(({ t, n }) => [t, n])).toEqual([
    [7, 98],
    [100, 100],
  ]);
  expect(notes).toEqual([expect.stringMatching(/n=100 .* t=7: n=98/)]);
});

test("a limit alone means bfs, and a walk always has one", () => {
  expect(study("threshold", {}).goals).toMatchObject([{ strategy: "exact", maxKicks: null }]);
  expect(study("threshold", { maxProbes: "9" }).goals).toMatchObject([
    { strategy: "bfs", maxKicks: null, maxProbes: 9 },
  ]);
  expect(study("threshold", { strategy: "random-walk" }).goals).toMatchObject([{ maxKicks: 500 }]);
});

test("the default loads stop just below each variant's threshold", () => {
  const { goals } = study("insert-cost", {});
  const last = (name) => goals.findLast(({ variant }) => variant === name).load;
  expect([last("choose-k"), last("overlap")]).toEqual([0.97, 0.93]);
});
