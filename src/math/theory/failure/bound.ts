// Sums every term of the proved bound. There may be 10^16, so it bounds whole blocks of them, and splits those that
// matter.
import TinyQueue from "tinyqueue";
import { logAdd, logSum } from "../logs.js";
import { type AlignedTable, Terms } from "./terms.js";

/** These constants change how sharp the bound is and how long it takes. Whatever they are, every term is counted. */
const MOST_SPLITS = 20_000;
const TIGHT = 0.02;
const NEGLIGIBLE = Math.log(1e-4);
/** No smaller bound is given, so that a double holds it. */
const LEAST_LOG = -1000 * Math.LN2;

type Range = [first: number, last: number];

/** The terms of u buckets with j = k·u + s + 1 + e items, for a range of each of u and e. */
interface TermBlock {
  us: Range;
  es: Range;
  /** The log of a bound on the sum of the block's terms. */
  log: number;
  /** The log of the term in the block's middle. */
  logMiddle: number;
  isTight: boolean;
  splitsBuckets: boolean;
}

/** ln Σ of exp(i·slope) for i from 0 to `steps`, where the slope rises by `rise` over those steps. */
function logGeometric(rise: number, steps: number): number {
  const slope = Math.abs(rise) / steps;
  if (steps === 0 || slope < 1e-12) return Math.max(0, rise) + Math.log(steps + 1);
  return Math.max(0, rise) + Math.log(Math.expm1(-slope * (steps + 1)) / Math.expm1(-slope));
}

function middleOf([first, last]: Range): number {
  return Math.floor((first + last) / 2);
}

/** Returns undefined if no term lies within the ranges. */
function blockOf(terms: Terms, [u1, uLast]: Range, [e1, eLast]: Range): TermBlock | undefined {
  const { k, m, s } = terms.table;
  const itemsOf = (u: number, e: number): number => k * u + s + 1 + e;
  const u2 = Math.min(uLast, Math.floor((m - itemsOf(0, e1)) / k));
  const e2 = Math.min(eLast, m - itemsOf(u1, 0));
  if (u2 < u1 || e2 < e1) return undefined;
  const ranges = { us: [u1, u2] as Range, es: [e1, e2] as Range };
  const u = middleOf(ranges.us);
  const e = Math.min(middleOf(ranges.es), m - itemsOf(u, 0));
  const tilts = terms.tiltsFor(u, itemsOf(u, e));
  const logMiddle = terms.single(u, itemsOf(u, e), tilts);
  if (u1 === u2 && e1 === e2) return { ...ranges, log: logMiddle, logMiddle, isTight: true, splitsBuckets: false };

  const convex = terms.convexBound(tilts, u, u1 === u2);
  const at = (buckets: number, excess: number): number => convex(buckets, itemsOf(buckets, excess));
  // A convex function lies below the plane through three corners, once that is lifted to clear the fourth.
  const [corner, acrossU, acrossE] = [at(u1, e1), at(u2, e1) - at(u1, e1), at(u1, e2) - at(u1, e1)];
  const lift = Math.max(0, at(u2, e2) - corner - acrossU - acrossE);
  const log = corner + lift + logGeometric(acrossU, u2 - u1) + logGeometric(acrossE, e2 - e1);
  const [shareU, shareE] = [(u - u1) / (u2 - u1) || 0, (e - e1) / (e2 - e1) || 0];
  const slackU = at(u1, e) + shareU * (at(u2, e) - at(u1, e)) - at(u, e);
  const slackE = at(u, e1) + shareE * (at(u, e2) - at(u, e1)) - at(u, e);
  const isWide = (u2 - u1 + 1) * (e2 - e1 + 1) > 16;
  const isTight = isWide && corner + lift + shareU * acrossU + shareE * acrossE - logMiddle < TIGHT;
  return { ...ranges, log, logMiddle, isTight, splitsBuckets: e1 === e2 || (u1 < u2 && slackU >= slackE) };
}

function halves([first, last]: Range): Range[] {
  const middle = middleOf([first, last]);
  return [
    [first, middle],
    [middle + 1, last],
  ];
}

/** A proved upper bound on the chance that the items do not fit. It is 0 only if they always do. */
export function failureBound(table: AlignedTable): number {
  const terms = new Terms(table);
  const open = new TinyQueue<TermBlock>([], (a, b) => b.log - a.log);
  let closed = -Infinity;
  let isUseless = false;
  const add = (us: Range, es: Range): void => {
    const block = blockOf(terms, us, es);
    if (block?.isTight) closed = logAdd(closed, block.log);
    else if (block) open.push(block);
    // The test is written so that a NaN gives up too.
    if (block && !(block.logMiddle < 0 && closed < 0 && block.log < Infinity)) isUseless = true;
  };
  add([table.isDistinct ? table.d : 1, table.N], [0, table.m]);
  for (let splits = 0; splits < MOST_SPLITS && !isUseless; splits++) {
    const worst = open.peek();
    if (!worst || worst.log + Math.log(open.length) < Math.max(closed + NEGLIGIBLE, LEAST_LOG)) break;
    open.pop();
    if (worst.splitsBuckets) for (const us of halves(worst.us)) add(us, worst.es);
    else for (const es of halves(worst.es)) add(worst.us, es);
  }
  if (isUseless) return 1;
  const log = logSum([closed, ...open.data.map((block) => block.log)]);
  return log === -Infinity ? 0 : Math.min(1, Math.exp(Math.max(log, LEAST_LOG) + 1e-9));
}
