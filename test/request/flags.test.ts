import { expect, test } from "vitest";
import { parseFractions, parseIntegers } from "../../src/request/lists.js";
import { parseInteger, parseRate } from "../../src/request/numbers.js";
import { toFlags } from "../../src/request/shell.js";
import { study } from "../helpers/studies.js";

test.each([
  ["1209600", 1209600],
  ["1,209,600", 1209600],
  ["1_209_600", 1209600],
  ["1.2e6", 1200000],
  ["2^20", 1048576],
  ["2**20", 1048576],
  ["1M", 1000000],
  ["1.1k", 1100],
  ["64Ki", 65536],
])("%s is a whole number", (text, value) => expect(parseInteger("--n", text, 1, 1e9)).toBe(value));

test.each(["", " ", "16abc", "0x10", "1.5", "1e-1", "-1", "0", "1,20", "_1", "Infinity", "NaN", "2^2^2", "1e999"])(
  "%j is refused as a size",
  (text) => expect(() => parseInteger("--n", text, 1, 1e9)).toThrow(/^--n /),
);

test("a power can be written without the ^ that cmd.exe drops", () => {
  expect(parseIntegers("--n", "2**3..2**5:*2", 1, 99, expect.unreachable)).toEqual([8, 16, 32]);
  expect(parseRate("--failure", "2**-10", 60)).toBe(1 / 1024);
  expect(() => parseRate("--failure", "2-40", 60)).toThrow("write 2**-40");
  expect(() => parseRate("--failure", "2**40", 60)).toThrow("for 40 bits write");
});

test("lists and ranges expand in order, without repeats", () => {
  expect(parseIntegers("--t", "8, 2..4,3,10..16:3,2^5", 1, 99, expect.unreachable)).toEqual([
    8, 2, 3, 4, 10, 13, 16, 32,
  ]);
  expect(parseIntegers("--items", "1,100,000", 1, 1e9, expect.unreachable)).toEqual([1_100_000]);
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

test.each([
  ["960,9600", [960, 9600]],
  ["2^10..2^13:x2,1M", [1024, 2048, 4096, 8192, 1e6]],
  ["128,256,512,768", [128, 256, 512, 768]],
  ["1,024, 2,048", [1024, 2048]],
  ["16..32:8", [16, 24, 32]],
])("--n %s is a list, with no note", (text, sizes) => {
  const { goals, notes } = study("threshold", { n: [text] });
  expect([goals.map(({ n }) => n), notes]).toEqual([sizes, []]);
});

test.each([
  [{ n: ["128,256,512"] }, "n", [128256512], /^--n 128,256,512 is read as the one size .*--n 128 --n 256 --n 512$/],
  [{ items: "9,300" }, "items", [9, 300], /^--items 9,300 is read as the list 9 and 300; .* write 9300$/],
  [{ t: "2,128" }, "t", [2, 128], /^--t 2,128 is read as the list 2 and 128; .* write 2128$/],
  [{ maxKicks: "500,1,000" }, "maxKicks", [500, 1, 0], /list 500 and 1 and 0; for the one number 1,000 write 1000$/],
])("%j keeps its reading, and gets a note", (flags, name, values, note) => {
  const { goals, notes } = study("failure", { variant: ["choose-k"], items: "5", ...flags });
  expect([goals.map((goal) => goal[name]), notes]).toEqual([values, [expect.stringMatching(note)]]);
});

test("values that were given apart stay apart, with no note", () => {
  for (const items of [
    [9, 300],
    ["1,000", "2,000"],
  ]) {
    const { goals, notes } = study("failure", toFlags({ variant: "choose-k", items }));
    expect([goals.map((goal) => goal.items), notes]).toEqual([items.map((each) => +`${each}`.replace(",", "")), []]);
  }
});

test("a seed too long to be told from its neighbours gets a warning", () => {
  const notes = (seed) => study("threshold", { seed }).notes;
  expect(notes("x".repeat(44))).toEqual([]);
  for (const seed of ["x".repeat(45), "ż".repeat(40)]) expect(notes(seed)).toEqual([expect.stringMatching(/44/)]);
});

test("split hashing takes a table of one page for disjoint alone, as the manual says", () => {
  const { goals, notes } = study("sweep", { hashing: "split", t: "n" });
  expect(goals.map(({ variant }) => variant)).toEqual(["disjoint"]);
  expect(notes).toEqual(Array(2).fill(expect.stringMatching(/^left out .*needs a page for each of d/)));
});
