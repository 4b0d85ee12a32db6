import type { Shape } from "./shape.js";

/** A shape with a size: `n` slots, a whole number of pages. */
export interface Geometry extends Shape {
  n: number;
}

export interface Obstacle {
  /** The rule that is broken. */
  rule: string;
  /** The same with the values and a fix. */
  message: string;
}

/** Why no such table exists, or undefined if it does. */
export function obstacle({ variant, k, t, n }: Geometry): Obstacle | undefined {
  const broken = (fact: string, rule: string, fix: string): Obstacle => ({
    rule,
    message: `${fact}, but ${rule}; ${fix}`,
  });
  if (k > t) return broken(`--k ${k} is above --t ${t}`, "a bucket must fit in a page", "lower --k or raise --t");
  if (t > n) return broken(`--t ${t} is above --n ${n}`, "a page must fit in the table", "lower --t or raise --n");
  if (variant === "disjoint" && t !== Infinity && t % k !== 0) {
    return broken(`--k ${k} does not divide --t ${t}`, "disjoint buckets must tile a page", `try --t ${t - (t % k)}`);
  }
  return undefined;
}

/** The shape as theory sees it: a table of one page has t = n, however large n is. */
export function shapeOf({ variant, d, k, t, n }: Geometry): Shape {
  return { variant, d, k, t: t === n ? Infinity : t };
}

export function describeShape({ variant, d, k, t }: Shape): string {
  return `${variant} d=${d} k=${k} t=${t === Infinity ? "n" : t}`;
}

export function itemsAt(load: number, n: number): number {
  return Math.max(1, Math.round(load * n));
}
