// Least squares for β(t) = a·(1 − (t/b)^−c). For a fixed c the model is a straight line in t^−c, so only c needs
// a search (variable projection; Golub and Pereyra, 1973). There is no first guess, and so no false convergence.
import { largest, smallest, sum } from "../../support/collections.js";

export interface Curve {
  a: number;
  b: number;
  c: number;
}

/** A measured load at a page size `t`, which may be Infinity. */
export interface Point {
  t: number;
  load: number;
}

export interface FittedCurve extends Curve {
  standardErrors: Curve;
  maxError: number;
}

export type NoFormula =
  "too-few-points" | "flat" | "too-noisy" | "not-monotone" | "poor" | "no-convergence" | "undetermined";

/** An undetermined curve still runs through its points, but other coefficients would do as well. */
export type Fit = ({ status: "ok" | "undetermined" } & FittedCurve) | { status: Exclude<NoFormula, "undetermined"> };

export const MIN_POINTS = 4;
/** A difference of more standard errors than this between two of a sweep's points is not chance. */
const SIGNIFICANT = 7;
/** Under more noise than this, points that look level may hide a rise that matters. */
export const FLAT_WITHIN = 0.002;
/** The exponents that are searched, as logarithms. A best fit at either end is no minimum. */
const LOG_EXPONENTS = { from: Math.log(0.02), to: Math.log(50), steps: 400 };

export function evaluate({ a, b, c }: Curve, t: number): number {
  return a * (1 - (t / b) ** -c);
}

/** The best a and b for this c, and the sum of squared residuals. */
function project(points: Point[], c: number): Curve & { squares: number } {
  const firstT = points[0].t;
  const xs = points.map(({ t }) => (t / firstT) ** -c);
  const meanX = sum(xs) / points.length;
  const meanLoad = sum(points.map(({ load }) => load)) / points.length;
  const slope = sum(points.map(({ load }, i) => (xs[i] - meanX) * load)) / sum(xs.map((x) => (x - meanX) ** 2));
  const a = meanLoad - slope * meanX;
  const squares = sum(points.map(({ load }, i) => (load - a - slope * xs[i]) ** 2));
  return { a, b: firstT * (-slope / a) ** (1 / c), c, squares };
}

/** Scans c, and then narrows in on the best by ternary search. */
function leastSquares(points: Point[]): (Curve & { squares: number }) | undefined {
  const { from, to, steps } = LOG_EXPONENTS;
  const at = (step: number): Curve & { squares: number } =>
    project(points, Math.exp(from + (step * (to - from)) / steps));
  const scan = Array.from({ length: steps + 1 }, (_, step) => at(step).squares);
  const best = scan.indexOf(smallest(scan));
  if (best <= 0 || scan[steps] <= scan[best] * (1 + 1e-6) + 1e-24) return undefined;
  let [low, high] = [best - 1, best + 1];
  while (high - low > 1e-10) {
    const third = (high - low) / 3;
    if (at(low + third).squares < at(high - third).squares) high -= third;
    else low += third;
  }
  return at(low);
}

/** The diagonal of s²·(JᵀJ)⁻¹, where J is the Jacobian and s² the residual variance (Seber and Wild, 1989). */
function standardErrors(points: Point[], { a, b, c }: Curve, squares: number): Curve {
  const jacobian = points.map(({ t }) => {
    const tail = (t / b) ** -c;
    return [1 - tail, (-a * c * tail) / b, tail === 0 ? 0 : a * tail * Math.log(t / b)];
  });
  const dot = (i: number, j: number): number => sum(jacobian.map((row) => row[i] * row[j]));
  const [aa, bb, cc, ab, ac, bc] = [dot(0, 0), dot(1, 1), dot(2, 2), dot(0, 1), dot(0, 2), dot(1, 2)];
  const determinant = aa * (bb * cc - bc * bc) - ab * (ab * cc - bc * ac) + ac * (ab * bc - bb * ac);
  const error = (minor: number): number => Math.sqrt(((squares / (points.length - 3)) * minor) / determinant);
  return { a: error(bb * cc - bc * bc), b: error(aa * cc - ac * ac), c: error(aa * bb - ab * ab) };
}

function deepestDip(points: Point[]): number {
  let peak = -Infinity;
  let dip = 0;
  for (const { load } of points) {
    peak = Math.max(peak, load);
    dip = Math.max(dip, peak - load);
  }
  return dip;
}

/** `standardError` is that of one point. Where it is unknown, a dip of a twenty-fifth of the rise counts as real. */
export function fitCurve(unsorted: Point[], standardError?: number): Fit {
  const points = unsorted.toSorted((p, q) => p.t - q.t || p.load - q.load);
  if (new Set(points.map(({ t }) => t)).size < MIN_POINTS) return { status: "too-few-points" };
  const loads = points.map(({ load }) => load);
  const rise = largest(loads) - smallest(loads);
  const noise = standardError === undefined ? Math.max(0.001, rise / 25) : Math.max(1e-7, SIGNIFICANT * standardError);
  if (rise <= noise) return { status: noise <= FLAT_WITHIN ? "flat" : "too-noisy" };
  if (deepestDip(points) > noise) return { status: "not-monotone" };

  const best = leastSquares(points);
  if (!best || !(best.b > 0)) return { status: "no-convergence" };
  const { squares, ...curve } = best;
  const errors = standardErrors(points, curve, squares);
  if (!Object.values(errors).every(Number.isFinite)) return { status: "no-convergence" };
  const maxError = largest(points.map(({ t, load }) => Math.abs(load - evaluate(curve, t))));
  if (maxError > rise / 10 + noise / 2) return { status: "poor" };
  const status = 2 * errors.b > curve.b || 2 * errors.c > curve.c ? "undetermined" : "ok";
  return { status, ...curve, standardErrors: errors, maxError };
}
