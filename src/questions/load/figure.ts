// Load against page size: the paper's Figure 1.

import { fitRows } from "../../curves/fits.js";
import { curvePoints, curveRows } from "../../curves/rows.js";
import { arrange, type Frame, lineMarks, measuredMarks } from "../../figures/arrange.js";
import type { Mark, Panel } from "../../figures/panel.js";
import { largest, smallest } from "../../model/collections.js";
import { asAsked } from "../../table/grouping.js";
import { numberIn, type Row } from "../../table/table.js";
import { lowerBounds } from "../../theory/lower-bound.js";

const LAST_PAGE_OF_A_FORMULA = 256;

/** The bound needs k to divide t. Where it does not, the line goes on through the multiple of k just below. */
function withBoundsBetween({ xColumn }: Frame, rows: Row[]): Row[] {
  if (xColumn !== "t") return rows;
  return rows.map((row) => {
    const [d, k, t] = [row.d, row.k, row.t].map(Number);
    const below = t - (t % k);
    if (!row.limit || !(below < t) || rows.some((other) => other.t === below)) return row;
    return { ...row, t: below, lower_bound: lowerBounds({ variant: "choose-k", d, k, t: below })?.printed ?? null };
  });
}

function seriesMarks(frame: Frame, name: string, rows: Row[]): Mark[] {
  const measured = measuredMarks(frame, name, rows, "load_mean", "load");
  const limit = lineMarks(frame, name, rows, "limit", "limit, n → ∞");
  const fitted = measured.length === 0 ? rows : fitRows(rows, "load_mean").flatMap(curveRows);
  return [
    // The bound of disjoint is that of choose-k at t = k, and adds nothing.
    ...(rows[0].variant === "choose-k"
      ? lineMarks(frame, name, withBoundsBetween(frame, rows), "lower_bound", "lower bound")
      : []),
    ...(limit.length > 0 ? limit : lineMarks(frame, name, rows, "load_mean", "guide")),
    ...(frame.xColumn === "t" ? lineMarks(frame, name, fitted, "fit", "fitted curve") : []),
    ...measured,
    ...rows.flatMap((row): Mark[] => {
      const y = numberIn(row, "paper");
      return y === undefined ? [] : [{ series: name, role: "paper", x: frame.placement.at(row), y }];
    }),
  ];
}

/** The bound starts near one half, and would squash the rest. It gets some room below, and is cut off there. */
function loadPanel(frame: Frame): Panel {
  const marks = frame.series.flatMap(({ name, rows }) => seriesMarks(frame, name, rows));
  const bounds = marks.filter(({ role }) => role === "lower bound");
  const others = marks.filter(({ role }) => role !== "lower bound");
  const heights = others.flatMap(({ y, low, high }) => [y, low ?? y, high ?? y]);
  const [low, high] = [smallest(heights), largest(heights)];
  const range = Math.max(high - low, 1e-4);
  const floor = low - 0.55 * range;
  const showsBound = bounds.some(({ y }) => y > floor);
  const bottom = Math.max(floor, smallest([low, ...(showsBound ? bounds.map(({ y }) => y) : [])]) - 0.08 * range);
  return {
    title: frame.title,
    x: frame.placement.axis,
    y: { title: "load at first failure (items / slots)", log: false, domain: [bottom, high + 0.08 * range] },
    marks: showsBound ? marks : others,
  };
}

export function loadPanels(rows: Row[]): Panel[] {
  return arrange(asAsked(rows), ["t", "n", "max_kicks", "max_probes", "stash"]).map(loadPanel);
}

/** The curves of a file of coefficients. */
export function formulaPanels(rows: Row[]): Panel[] {
  const points = rows.flatMap((row) => {
    if ("fit" in row) return [row];
    const [a, b, c] = ["a", "b", "c"].map((name) => numberIn(row, name));
    if (a === undefined || b === undefined || c === undefined) return [];
    return curvePoints({ a, b, c }, Number(row.k), LAST_PAGE_OF_A_FORMULA).map((point) => ({ ...row, ...point }));
  });
  return loadPanels(points);
}
