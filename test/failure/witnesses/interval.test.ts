import { expect, test } from "vitest";
import { estimateInterval, Repeats } from "../../../src/failure/witnesses/interval.js";
import { Random } from "../../../src/failure/witnesses/random.js";

const random = new Random(Int32Array.of(1, 2, 3, 4), 0);
const normal = () => Math.sqrt(-2 * Math.log(random.fraction())) * Math.cos(2 * Math.PI * random.fraction());

test.each([
  [0, 0.3, 20],
  [0, 0.8, 20],
  [0.4, 1.3, 20],
  [0.4, 1.3, 6],
  [0.8, 1, 20],
  [0.3, 2, 20],
])(
  "with a small share of %d, a log spread of %d and %i repeats, the upper end misses one time in forty",
  (small, sd, count) => {
    const misses = Array.from({ length: 2000 }, () => {
      const repeats = new Repeats();
      for (let i = 0; i < count; i++)
        repeats.add(1e-9 * small, 1e-9 * (1 - small) * Math.exp(sd * normal() - sd ** 2 / 2));
      return repeats.interval[1] < 1e-9;
    }).filter(Boolean).length;
    // 50 are expected, give or take 7.
    expect(misses).toBeLessThan(70);
  },
);

test("the interval is Student's on a log scale, longer above, with room for a minor part", () => {
  const relative = (2.262157 * 0.001) / Math.sqrt(10) / 0.01;
  const [low, high] = estimateInterval({ mean: 0.01, sd: 0.001, count: 10 });
  expect(low).toBeCloseTo(0.01 * Math.exp(-relative), 7);
  expect(high).toBeCloseTo(0.01 * (Math.exp(relative + relative ** 2) + 3 / 64 / 10), 7);
});
