// Turns panels into a Vega specification.
import type { Legend, Spec } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { PAPER_VARIANTS } from "../../model/variants.js";
import { groupBy } from "../../support/collections.js";
import { MOST_COLOURS } from "./arrange.js";
import { type Axis, LINE_ROLES, type Mark, NO_SERIES, type Panel, POINT_ROLES, type Role } from "./panel.js";
import { labelledTicks } from "./scales.js";

export const FONT = "DejaVu Sans";

export interface Canvas {
  title?: string;
  /** The panels stand one above another, with the legend below, as for a phone. */
  isNarrow?: boolean;
}

/** Okabe and Ito's palette, which stays distinct under colour blindness. */
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
const INK = "#333333";
/** Marks that would hide one another are moved this many pixels apart. */
const DODGE = 11;

const DOT = { shape: "circle", size: 34, isFilled: true };
const POINTS: Record<(typeof POINT_ROLES)[number], { shape: string; size: number; isFilled?: boolean }> = {
  "measured, 95% interval": DOT,
  measured: DOT,
  "estimated, 95% interval": { shape: "square", size: 34, isFilled: true },
  estimated: { shape: "square", size: 34, isFilled: true },
  "scaled estimate": { shape: "cross", size: 44 },
  calculated: { shape: "diamond", size: 50, isFilled: true },
  paper: { shape: "diamond", size: 150 },
  "proved bound": { shape: "triangle-up", size: 70 },
  "none seen, dotted to upper bound": { shape: "circle", size: 60 },
  "upper end only": { shape: "square", size: 44 },
  "too rare to estimate": { shape: "triangle-up", size: 70, isFilled: true },
  "load not reached": { shape: "M-1,-1L1,1M-1,1L1,-1", size: 60 },
  "trials: range and quartiles": { shape: "M0,-1.5V-.6H.5V.6H-.5V-.6H0M0,.6V1.5", size: 90 },
};
const DASHES = {
  "limit, n → ∞": [1, 0],
  "fitted curve": [6, 3],
  "lower bound of choose-k": [1.5, 2.5],
  "Bloom filter": [8, 4],
  "floor: log₂(1/rate)": [2, 2],
};

const CONFIG = {
  font: `${FONT}, Verdana, sans-serif`,
  title: { fontSize: 12.5, lineHeight: 16, fontWeight: "normal" },
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#eaeaea", labelFlush: false },
};

type Encodings = Record<"color" | "shape" | "strokeDash", object>;

/** A Vega expression that looks the value of a tick or a legend's entry up. */
function lookUp(pairs: [unknown, unknown][], otherwise: unknown): string {
  return (
    pairs.map(([key, value]) => `datum.value === ${JSON.stringify(key)} ? ${JSON.stringify(value)} : `).join("") +
    JSON.stringify(otherwise)
  );
}

function position(field: string, { title, log, domain, ticks = labelledTicks(...domain, log) }: Axis): object {
  const values = ticks.map(([at]) => at).sort((a, b) => a - b);
  const scale = { domain, nice: false, ...(log ? { type: "log" } : { zero: false }) };
  return {
    field,
    type: "quantitative",
    title,
    scale,
    axis: { values, labelExpr: lookUp(ticks, ""), labelOverlap: field === "x" && "greedy", labelSeparation: 2 },
  };
}

/** Sets apart the series that meet at one spot: in the row beyond the scale, or with labels or spreads. */
function dodged(marks: Mark[]): (Mark & { shift: number; line: Role })[] {
  const isBeyond = ({ role }: Mark): boolean => /^(none seen|too rare|load not)/.test(role);
  const spotOf = (mark: Mark): string => `${mark.x} ${isBeyond(mark)}`;
  const shifts = new Map<string, number>();
  for (const here of groupBy(
    marks.filter((mark) => isBeyond(mark) || mark.box || mark.label),
    spotOf,
  )) {
    const names = [...new Set(here.map(({ series }) => series))];
    const gap = Math.min(DODGE, 50 / names.length);
    for (const [index, name] of names.entries())
      shifts.set(`${spotOf(here[0])} ${name}`, gap * (index - (names.length - 1) / 2));
  }
  // Each scale reads a field of its own, or Vega-Lite would merge them.
  return marks.map(({ rank: _, ...mark }) => ({
    ...mark,
    line: mark.role,
    shift: shifts.get(`${spotOf(mark)} ${mark.series}`) ?? 0,
  }));
}

function panelSpec(
  { title, x, y, marks: plain }: Panel,
  { color, shape, strokeDash }: Encodings,
  width: number,
): object {
  const marks = dodged(plain);
  const having = (...roles: Role[]): Mark[] => marks.filter(({ role }) => roles.includes(role));
  const bars = (some: Mark[]): object[] =>
    some.flatMap((mark) => (mark.low === undefined ? [] : [{ ...mark, y: mark.low }]));
  const spreads = having("trials: range and quartiles");
  const [lines, line] = [having(...LINE_ROLES), { type: "line", strokeWidth: 1.3, clip: true }];
  const unseen = having("none seen, dotted to upper bound");
  const [xOffset, upTo] = [{ expr: "datum.shift" }, { y2: { field: "high" } }];
  const points = POINT_ROLES.map((role): [object[], object, object] => {
    const { size, isFilled = false } = POINTS[role];
    // A spread is drawn as bars, and its point is there only for the legend.
    const look = { size: role.startsWith("trials") ? 0 : size, filled: isFilled, strokeWidth: 1.2, opacity: 1 };
    return [having(role), { type: "point", xOffset, ...look }, { shape }];
  });
  const layers: [values: object[], mark: object, encoding: object][] = [
    [bars(spreads), { type: "rule", xOffset, opacity: 0.45 }, upTo],
    [
      spreads.map((mark) => ({ ...mark, high: mark.box?.[1] })),
      { type: "rule", xOffset, strokeWidth: 9, opacity: 0.3 },
      upTo,
    ],
    [having("guide"), { type: "line", xOffset, strokeWidth: 1.2 }, {}],
    [having("dotted guide"), { type: "line", xOffset, strokeWidth: 1, strokeDash: [2, 3] }, {}],
    [lines.filter(({ series }) => series !== NO_SERIES), line, { strokeDash, detail: { field: "piece" } }],
    [lines.filter(({ series }) => series === NO_SERIES), line, { strokeDash, color: { value: INK } }],
    [bars(unseen), { type: "rule", xOffset, strokeDash: [2, 2] }, upTo],
    [
      bars(marks.filter((mark) => !mark.box && !mark.role.startsWith("none seen"))),
      { type: "rule", xOffset, strokeWidth: 1.3 },
      upTo,
    ],
    ...points,
    [
      marks.filter(({ label }) => label),
      { type: "text", xOffset, align: "left", dx: 8, dy: { expr: "datum.isLabelBelow ? 10 : -8" }, fontSize: 10 },
      { text: { field: "label" } },
    ],
  ];
  return {
    title,
    width,
    height: 0.8 * width,
    encoding: { x: position("x", x), y: position("y", y) },
    layer: layers
      .filter(([values]) => values.length > 0)
      .map(([values, mark, encoding]) => ({ data: { values }, mark, encoding: { color, ...encoding } })),
  };
}

function keyed(field: string, domain: string[], scale: object): object {
  return { field, type: "nominal", scale: { domain, ...scale }, legend: null };
}

function coloursOf(series: string[]): object {
  if (series.length > MOST_COLOURS) return { scheme: { name: "viridis", extent: [0, 0.9] } };
  // Each of the paper's variants has the same colour in every figure.
  const variants = [...new Set([...PAPER_VARIANTS, ...series])];
  const order =
    variants.length <= MOST_COLOURS && variants.length < PAPER_VARIANTS.length + series.length ? variants : series;
  return { range: series.map((name) => COLOURS[order.indexOf(name)]) };
}

/**
 * The legends are written in Vega's own terms, since Vega-Lite cannot give the entries of one legend different fills.
 */
function legendsOf(points: (keyof typeof POINTS)[], hasLines: boolean, isNarrow: boolean): Legend[] {
  const each = (look: (role: keyof typeof POINTS) => unknown): { signal: string } => ({
    signal: lookUp(
      points.map((role) => [role, look(role)]),
      null,
    ),
  });
  const update = {
    fill: each((role) => (POINTS[role].isFilled ? INK : "white")),
    size: each((role) => POINTS[role].size),
  };
  const legends: (Legend | false)[] = [
    { fill: "color", symbolType: "square", symbolStrokeWidth: 0 },
    points.length > 0 && {
      shape: "shape",
      symbolStrokeColor: INK,
      symbolStrokeWidth: 1.2,
      encode: { symbols: { update } },
    },
    hasLines && { strokeDash: "strokeDash", symbolType: "stroke", symbolStrokeColor: INK, symbolSize: 400 },
  ];
  const position = {
    orient: isNarrow ? "bottom" : "right",
    direction: "vertical",
    columns: isNarrow ? 2 : 1,
    labelFontSize: 12,
    labelLimit: 600,
    rowPadding: 4,
    symbolLimit: 0,
  } as const;
  return legends.flatMap((legend) => (legend ? [{ ...legend, ...position }] : []));
}

export function figureSpec(panels: Panel[], { title, isNarrow = false }: Canvas): Spec {
  const marks = panels.flatMap((panel) => panel.marks);
  const used = new Set(marks.map(({ role }) => role));
  const [points, lines] = [POINT_ROLES.filter((role) => used.has(role)), LINE_ROLES.filter((role) => used.has(role))];
  const ranked = marks.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  const series = [...new Set(ranked.map((mark) => mark.series))].filter((name) => name !== NO_SERIES);
  const encodings = {
    color: keyed("series", series, coloursOf(series)),
    shape: keyed("role", points, { range: points.map((role) => POINTS[role].shape) }),
    strokeDash: keyed("line", lines, { range: lines.map((role) => DASHES[role]) }),
  };
  const { spec } = compile({
    ...(title && { title: { text: title, fontSize: 16, offset: 14 } }),
    columns: isNarrow ? 1 : Math.min(panels.length > 4 || panels.length === 3 ? 3 : 2, panels.length),
    concat: panels.map((panel) => panelSpec(panel, encodings, isNarrow ? 300 : 400)),
    resolve: { scale: { color: "shared", shape: "shared", strokeDash: "shared" } },
    spacing: 28,
    padding: isNarrow ? 4 : 12,
    background: "white",
    config: CONFIG,
  } as TopLevelSpec);
  const stacked = { legend: { layout: { bottom: { direction: "vertical" as const, margin: 8 } } } };
  return { ...spec, config: { ...spec.config, ...stacked }, legends: legendsOf(points, lines.length > 0, isNarrow) };
}
