// Turns --variant, --d, --k, --t and --n into the tables that they describe.

import { MAX_CONFIGURATIONS } from "../model/call-limits.js";
import { type Geometry, obstacle, roundedDown, sizeStep } from "../model/geometry.js";
import { SETTINGS } from "../model/settings.js";
import { LADDER, MAX_CALCULATED_SLOTS, MAX_CANDIDATES, MAX_SLOTS, type Shape } from "../model/shape.js";
import { isAligned, shortVariant } from "../model/variants.js";
import { groupBy } from "../support/collections.js";
import type { Notify } from "../support/errors.js";
import { UsageError } from "../support/errors.js";
import { abridge } from "../support/wording.js";
import { type Flags, TABLE_SETTINGS } from "./flags.js";
import { noteCommas, parseIntegers, parseSizes, splitList } from "./lists.js";
import { refuse } from "./numbers.js";
import { combinations } from "./values.js";

/** `fitPage` is for a page size that the user did not type. It gives the size that suits each kind of bucket. */
export type GridFlags = Flags & { fitPage?(slots: number, buckets: Pick<Shape, "variant" | "k">): number };

/** Page and table sizes have spellings and rules of their own, so they are not among the plain settings. */
const PLAIN = TABLE_SETTINGS.filter((name) => name !== "t" && name !== "n" && name !== "seed");

/** Returns the page sizes for a given k and n, since the ladder runs only from k up to n. */
function parsePageSizes(text: string, notify: Notify): (k: number, n: number) => number[] {
  noteCommas("--t", text, MAX_SLOTS, notify);
  const parts = splitList(text).map((part) => {
    if (part.toLowerCase() === "ladder") return undefined;
    if (/\.\.n$/i.test(part)) refuse("--t", part, "needs a number at each end; for a spread up to n use --t ladder");
    return part.toLowerCase() === "n" ? [Infinity] : parseIntegers("--t", part, 1, MAX_SLOTS, notify);
  });
  return (k, n) => parts.flatMap((sizes) => sizes ?? LADDER.filter((t) => t >= k && (t <= n || t === Infinity)));
}

/**
 * Where pages change nothing else, rounding to the default page size may cost a table at most this share of its size.
 */
export const MOST_LOST = 0.01;

function lostShare(cell: Geometry): number {
  return (cell.n % sizeStep(cell)) / cell.n;
}

/** Lists every combination, possible or not. `--t n` is resolved here, but n is not yet rounded. */
function combine(flags: GridFlags, sizes: number[], notify: Notify): Geometry[] {
  const isPageGiven = flags.t !== undefined && flags.t !== "ladder";
  const pageSizes = parsePageSizes(flags.t ?? `${SETTINGS.t.default}`, notify);
  const cells: Geometry[] = [];
  for (const { variant, d, k, ...rest } of combinations(PLAIN, flags, notify, MAX_CONFIGURATIONS)) {
    if (d * k > MAX_CANDIDATES) {
      throw new UsageError(`--d ${d} times --k ${k} is past the limit of ${MAX_CANDIDATES}; lower one`);
    }
    for (const n of sizes) {
      const cellAt = (t: number): Geometry => ({ variant, d, k, t: t === Infinity ? n : t, n, ...rest });
      const usual = pageSizes(k, n).map((t) => cellAt(flags.fitPage?.(t, { variant, k }) ?? t));
      // Aligned buckets need no pages, so nobody should have to name one.
      const isShrunk = flags.t === undefined && lostShare(usual[0]) > Math.max(MOST_LOST, lostShare(cellAt(k)));
      const needsOwnPage = isAligned({ variant }) && !isPageGiven && (isShrunk || usual.every(obstacle));
      cells.push(...(needsOwnPage ? [cellAt(k)] : usual));
      if (cells.length > MAX_CONFIGURATIONS) {
        throw new UsageError(`the grid has over ${MAX_CONFIGURATIONS} tables; narrow --variant, --d, --k, --t or --n`);
      }
    }
  }
  return cells;
}

function pageSizesOf(cells: Geometry[]): string {
  return `t=${abridge([...new Set(cells.map(({ t }) => (t === Infinity ? "n" : t)))])}`;
}

function keepPossible(cells: Geometry[], notify: Notify): Geometry[] {
  const impossible = cells.filter(obstacle);
  if (impossible.length === cells.length) throw new UsageError(obstacle(cells[0])?.message);
  for (const alike of groupBy(impossible, (cell) => `${cell.variant} ${cell.k} ${obstacle(cell)?.rule}`)) {
    notify(
      `left out ${shortVariant(alike[0].variant)} with k=${alike[0].k} at ${pageSizesOf(alike)}: ${obstacle(alike[0])?.rule}`,
    );
  }
  return cells.filter((cell) => !obstacle(cell));
}

function distinct<Cell extends Shape>(cells: Cell[]): Cell[] {
  return [...new Map(cells.map((cell) => [JSON.stringify(cell), cell])).values()];
}

export function parseGeometries(flags: Flags, notify: Notify, mostSlots = MAX_SLOTS): Geometry[] {
  const sizes = (flags.n ?? [`${SETTINGS.n.default}`]).flatMap((text) => parseSizes("--n", text, mostSlots, notify));
  if (sizes.length === 0) throw new UsageError("--n has no value; give a size such as 2^20");
  const cells = keepPossible(combine(flags, sizes, notify), notify);
  const uneven = cells.filter((cell) => cell.n % sizeStep(cell) !== 0);
  for (const alike of groupBy(uneven, ({ n, hashing }) => `${n} ${hashing === "split"}`)) {
    const [{ n, hashing }] = alike;
    const rounded = abridge([...new Set(alike.map((cell) => roundedDown(cell).n))]);
    notify(
      `n=${n} is rounded down to ${hashing === "split" ? "equal parts" : "whole pages"} for ${pageSizesOf(alike)}: n=${rounded}`,
    );
  }
  return distinct(cells.map(roundedDown));
}

/** Allows the far larger sizes of the methods that simulate no such table. Other methods must call `checkSimulable`. */
export function parseCalculatedGeometries(flags: Flags, notify: Notify): Geometry[] {
  return parseGeometries(flags, notify, MAX_CALCULATED_SLOTS);
}

export function checkSimulable({ n }: Geometry, fix: string): void {
  if (n > MAX_SLOTS) throw new UsageError(`--n ${n} is past the limit of ${MAX_SLOTS} for counted trials; ${fix}`);
}

export function parseGeometry(flags: Flags, notify: Notify): Geometry {
  const [geometry, another] = parseGeometries(flags, notify);
  if (another) throw new UsageError("this takes one table, not a grid; give one value for each flag");
  return geometry;
}

/** The grid of tables with no size yet: n is Infinity, and so is t for a table of one page. */
export function parseDesigns(flags: Flags, notify: Notify): Geometry[] {
  return distinct(keepPossible(combine(flags, [Infinity], notify), notify));
}

/** The grid of endless tables that theory describes. */
export function parseShapes(flags: Flags, notify: Notify): Shape[] {
  return parseDesigns(flags, notify).map(({ variant, d, k, t }) => ({ variant, d, k, t }));
}
