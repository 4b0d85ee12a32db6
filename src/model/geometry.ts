import { MAX_CANDIDATES, type Shape } from "./shape.js";

/** A shape with a size: `n` slots, a whole number of pages. */
export interface Geometry extends Shape {
  n: number;
}

/** Why no such table exists, with the fix, or undefined if it does. Without `n` the table is endless. */
export function obstacle({ variant, d, k, t }: Shape, n = Infinity): string | undefined {
  if (d * k > MAX_CANDIDATES)
    return `--d ${d} times --k ${k} is past the limit of ${MAX_CANDIDATES}; lower one of them`;
  if (k > n) return `--k ${k} is larger than --n ${n}; lower --k or raise --n`;
  if (k > t) return `--k ${k} is larger than --t ${t}, but a bucket must fit in a page; lower --k or raise --t`;
  if (t > n) return `--t ${t} is larger than --n ${n}, but a page must fit in the table; lower --t or raise --n`;
  if (variant === "disjoint" && t !== Infinity && t % k !== 0) {
    return `disjoint needs --k ${k} to divide --t ${t}; try --t ${t - (t % k)}`;
  }
  return undefined;
}

/** The shape as theory sees it: a table of one page has t = n, however large n is. */
export function shapeOf({ variant, d, k, t, n }: Shape & { n?: number }): Shape {
  return { variant, d, k, t: t === n ? Infinity : t };
}

export function describeShape({ variant, d, k, t }: Shape): string {
  return `${variant} d=${d} k=${k} t=${t === Infinity ? "n" : t}`;
}
