import fc from "fast-check";
import { expect, test } from "vitest";
import { rateCells } from "../../../src/failure/methods/cells.js";
import { countedRate } from "../../../src/failure/methods/counting.js";
import { describeHistogram } from "../../../src/math/stats/histogram.js";
import { meanHalfWidth, rateInterval } from "../../../src/math/stats/intervals.js";
import { Moments } from "../../../src/math/stats/moments.js";

function momentsOf(values) {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return [moments.mean, moments.sd, moments.min, moments.max];
}

test("moments match the two-pass formulas, and not a bit depends on order", () => {
  const property = fc.property(fc.array(fc.oneof(fc.nat(3000), fc.nat(2 ** 28)), { minLength: 2 }), (values) => {
    const mean = values.reduce((a, b) => a + b) / values.length;
    const sd = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1));
    expect(momentsOf(values)).toEqual([mean, expect.closeTo(sd, 5), Math.min(...values), Math.max(...values)]);
    expect(momentsOf(values.toReversed())).toEqual(momentsOf(values));
  });
  fc.assert(property, { seed: 9 });
});

test("a histogram gives nearest-rank percentiles", () => {
  const spread = describeHistogram([
    [100, 1],
    [1, 100],
    [7, 2],
    [3, 97],
  ]);
  expect(spread).toEqual({ count: 200, sd: expect.closeTo(7.016, 2), median: 1, p99: 7, max: 100 });
});

test("Student's quantiles are those of the tables", () => {
  for (const [count, quantile] of [
    [2, 12.7062],
    [20, 2.093],
    [1e9, 1.96],
  ]) {
    expect(meanHalfWidth(Math.sqrt(count), count)).toBeCloseTo(quantile, 4);
  }
});

/** P(X ≤ events), by adding up the binomial terms. */
function binomialTail(events, trials, rate) {
  let logTerm = trials * Math.log1p(-rate);
  let total = Math.exp(logTerm);
  for (let i = 1; i <= events; i++) {
    logTerm += Math.log(((trials - i + 1) / i) * (rate / (1 - rate)));
    total += Math.exp(logTerm);
  }
  return total;
}

test.each([
  [0, 20],
  [1, 20],
  [20, 20],
  [0, 1e6],
  [3, 1e6],
  [115_000, 1e6],
  [5, 1e9],
])("the interval for %i failures in %i leaves 2.5 percent in each tail", (events, trials) => {
  const [low, high] = rateInterval(events, trials);
  if (events === 0) expect(low).toBe(0);
  else expect(binomialTail(events - 1, trials, low)).toBeCloseTo(0.975, 6);
  if (events === trials) expect(high).toBe(1);
  else expect(binomialTail(events, trials, high)).toBeCloseTo(0.025, 6);
});

test("a rate's interval holds the rate as they are printed, however close to 0 or 1", () => {
  for (const trials of [1e3, 1e7 + 1, 1e8, 999_999_999]) {
    for (const failures of [0, 1, 7, Math.floor(trials / 3), trials - 7, trials - 1, trials]) {
      const {
        failure_ci_low: low,
        failure_rate: rate,
        failure_ci_high: high,
      } = rateCells(countedRate(failures, trials));
      expect([low < rate, rate < high], `${failures} of ${trials}`).toEqual([failures > 0, failures < trials]);
    }
  }
});
