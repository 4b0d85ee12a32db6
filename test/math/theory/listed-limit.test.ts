import { expect, test } from "vitest";
import { limit } from "../../../dist/math/theory/limit.js";

const PAIRS = "list:0+1/0+2/0+3/1+2/1+3/2+3";

test.each([
  [PAIRS, "choose-k", 2, 2, 4],
  ["line:0+1", "overlap", 2, 2, 8],
  ["line:0+1+2", "overlap", 2, 3, 64],
  ["list:0+1/2+3", "disjoint", 3, 2, 4],
  ["ring:0", "disjoint", 3, 1, 7],
  ["ring:0", "disjoint", 2, 1, 7],
])("%s has the limit of %s, within its stated error, at d=%i k=%i t=%i", (variant, twin, d, k, t) => {
  const [own, exact] = [variant, twin].map((name) => limit({ variant: name, d, k, t }));
  expect(own.error).toBeLessThanOrEqual(0.0004);
  expect(Math.abs(own.value - exact.value)).toBeLessThanOrEqual(own.error);
});

test("slots that no bucket names count as empty", () => {
  const [full, half] = [4, 8].map((t) => limit({ variant: "list:0/1/2/3", d: 3, k: 1, t }).value);
  expect([full, half]).toEqual([expect.closeTo(0.917935, 5), expect.closeTo(0.917935 / 2, 5)]);
});

test("a crowded slot overflows long before the rest of its page is full", () => {
  // A tenth of the draws name slot 0, so one item in 1,000 has no other. Those alone fill such slots to 0.918.
  const slots = [...Array(400).fill(0), ...Array.from({ length: 3600 }, (_, index) => index + 1)];
  const { value } = limit({ variant: `list:${slots.join("/")}`, d: 3, k: 1, t: 3601 });
  expect(value).toBeLessThanOrEqual((1000 * 0.917935) / 3601);
  expect(value).toBeGreaterThan(0.2);
});
