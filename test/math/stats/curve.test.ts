import fc from "fast-check";
import seedrandom from "seedrandom";
import { expect, test } from "vitest";
import { fitCurve } from "../../../src/math/stats/curve.js";
import { limit } from "../../../src/math/theory/limit.js";
import { LADDER } from "../../../src/model/shape.js";

const pointsOn = ({ a, b, c }, noise = () => 0) => LADDER.map((t) => ({ t, load: a * (1 - (b / t) ** c) + noise() }));
const limits = (variant, k) =>
  LADDER.filter((t) => t >= k).map((t) => ({ t, load: limit({ variant, d: 2, k, t }).value }));

test("known coefficients are recovered from exact points", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(fc.record({ a: between(0.5, 1), b: between(0.7, 1.8), c: between(0.5, 4) }), (curve) => {
    const fit = fitCurve(pointsOn(curve));
    for (const name of ["a", "b", "c"]) expect(fit[name]).toBeCloseTo(curve[name], 6);
    expect(fit.maxError).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 10 });
});

test("from noisy points they are recovered too, and the standard errors match their real scatter", () => {
  const random = seedrandom("noise");
  const normal = () => 0.0002 * Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  const truth = { a: 0.977, b: 0.764, c: 2.604 };
  const fits = Array.from({ length: 400 }, () => fitCurve(pointsOn(truth, normal), 0.0002));
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);
  for (const name of ["a", "b", "c"]) {
    const scatter = rms(fits.map((fit) => fit[name] - truth[name]));
    expect(scatter).toBeLessThan(0.01 * truth[name]);
    // The scatter of 400 fits is itself known to 3.5%.
    expect(Math.abs(rms(fits.map((fit) => fit.standardErrors[name])) / scatter - 1)).toBeLessThan(0.14);
  }
});

test("what the form cannot follow gets a status and no coefficients", () => {
  const of = (load) => [2, 4, 8, 16, 32].map((t) => ({ t, load: load(t) }));
  expect(fitCurve(of(() => 0.897))).toEqual({ status: "flat" });
  expect(fitCurve(limits("overlap", 3), 0.00005)).toEqual({ status: "not-monotone" });
  expect(fitCurve(limits("overlap", 3))).toEqual({ status: "not-monotone" });
  expect(fitCurve(of((t) => 0.5 + t / 100))).toEqual({ status: "no-convergence" });
  expect(fitCurve(of((t) => (t > 2 ? 0.9 : 0.8)))).toEqual({ status: "no-convergence" });
  expect(fitCurve(of((t) => (t > 4 ? 0.9 : 0.8)))).toEqual({ status: "poor" });
  expect(fitCurve(of((t) => 1 - 1 / t).slice(2))).toEqual({ status: "too-few-points" });
});

test("noise is not taken for a flat line, nor a loose coefficient for a known one", () => {
  const points = [2, 4, 8, 16].map((t) => ({ t, load: 0.97 - 0.3 / t ** 2 }));
  expect(fitCurve(points, 0.02)).toEqual({ status: "too-noisy" });
  expect(fitCurve(points, 0.001).status).toBe("ok");
  const scattered = pointsOn({ a: 1, b: 0.001, c: 0.4 }).map(({ t, load }, i) => ({
    t,
    load: load + 0.004 * (-1) ** i,
  }));
  expect(fitCurve(scattered, 0.003).status).toBe("undetermined");
});
