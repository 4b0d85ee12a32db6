import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../../dist/index.js";
import { parsePattern } from "../../../src/questions/check/file/pattern.js";
import { readText } from "../../helpers/user-files.js";

test("only brackets that capture are groups", () => {
  expect(parsePattern(String.raw`\((?:[(\]]|x)(?<!y)(?P<key>\w+)(?=,)(\d+)\\(\d+)`).groups).toEqual(["key", "", ""]);
});

test.each([
  ["(\\d+", /--match is no regular expression: unterminated group/],
  ["(\\d+),\\d+", /an unnamed group for each bucket/],
  ["(?<a>\\d+),(\\d+),(\\d+)", /a group named a;/],
  ["(\\d+);(\\d+)", /nothing in f fits --match/],
  ["(\\w+),(\\d+)", /f:2: group 1 "x" is not a number/],
  ["(\\d+),(\\d+)(,\\d+)?", /f:1: group 3 "" is empty/],
])("%s is refused", async (match, message) => {
  await expect(readText("3,14\nx,9", { match })).rejects.toThrow(message);
});

test("the matches are those of one search of the whole text, wherever its pieces end", async () => {
  const part = fc.oneof(
    fc.tuple(fc.nat(15), fc.nat(15), fc.constantFrom(" ", " ", "\n")).map(([a, b, gap]) => `<${a}${gap}${b}>`),
    fc.constantFrom("\n", "\n", " ", `${"words ".repeat(60)}\n`),
  );
  const parts = fc.array(part, { minLength: 1500, maxLength: 2000 });
  const property = fc.asyncProperty(parts, fc.integer({ min: 100, max: 30_000 }), async (all, size) => {
    const text = all.join("");
    const found = [...text.matchAll(/<(\d+)\s(\d+)>/g)];
    const { numbers, names, notes } = await readText(text, { match: "<(\\d+)\\s(\\d+)>", size });
    expect(numbers).toEqual(found.flatMap(([, a, b]) => [Number(a), Number(b)]));
    expect(names.at(-1).line).toBe(text.slice(0, found.at(-1).index).split("\n").length);
    const unmatched = text.split("\n").filter((line) => /^[a-z ]*[a-z] *$/.test(line)).length;
    expect(notes[0]).toMatch(`and ${unmatched - 3} more as text with no match`);
    expect(notes[1]).toMatch(`a line break for ${found.filter(([match]) => match.includes("\n")).length} items`);
  });
  await fc.assert(property, { seed: 1, numRuns: 8, endOnFailure: true });
});

test("a pattern that would run for years is stopped", async () => {
  await expect(readText(`${"1".repeat(60)}\n`, { match: "((?:\\d+)+),(\\d+)" })).rejects.toThrow(
    /f:1: --match takes too long/,
  );
});

test("the library takes a RegExp, whose groups may be a filter's", async () => {
  const match = /(?<key>\w): (\d),(\d) FP (?<fingerprint>\d+) back (?<bucket_back>\d)/i;
  const rows = [["a: 0,3 fp 17 back 1"], ["b: 1,2 fp 9 back 1"]];
  const [{ items, verdict }] = await check(rows, { n: 16, k: 4, fingerprint: 8, match, jobs: 1 });
  expect([items, verdict]).toEqual([2, "loses-keys"]);
  await expect(check(rows, { n: 16, match, key: 1 })).rejects.toThrow(/match already says/);
});
