// Turns panels into a Vega specification.

import type { Scale, Spec } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { PAPER_VARIANTS } from "../../model/variants.js";
import { groupBy } from "../../support/collections.js";
import { MOST_COLOURS } from "./arrange.js";
import type { Canvas } from "./canvas.js";
import { FONT_SIZES, linesWithin } from "./canvas.js";
import { INK, legendsOf, lookUp, ROLE_SCALE } from "./legends.js";
import { LOOKS, markerOf } from "./markers.js";
import { type Axis, LINE_ROLES, type Mark, NO_SERIES, type Panel, POINT_ROLES, type Role } from "./panel.js";
import { labelledTicks } from "./scales.js";

export const FONT = "DejaVu Sans";

/** Okabe and Ito's palette, which stays distinct under colour blindness. */
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
/** Marks that would hide one another are moved this many pixels apart. */
const DODGE = 11;

/** A series that has only lines gets about this many markers along one of them. */
const MARKERS_ON_LINE = 6;
/** The title of a vertical axis may be this much longer than the axis, since there is room above and below. */
const TITLE_OVERHANG = 50;

const DASHES = {
  "limit, n → ∞": [1, 0],
  "fitted curve": [6, 3],
  "lower bound of choose-k": [1.5, 2.5],
  "Bloom filter": [8, 4],
  "floor: log₂(1/rate)": [2, 2],
};

const CONFIG = {
  font: `${FONT}, Verdana, sans-serif`,
  title: { fontSize: FONT_SIZES.panel, lineHeight: 16, fontWeight: "normal" },
  axis: {
    labelFontSize: FONT_SIZES.tick,
    titleFontSize: FONT_SIZES.axis,
    titleFontWeight: "normal",
    gridColor: "#eaeaea",
    labelFlush: false,
  },
};

/** What all the panels share. `ranks` has the place of each series, which picks its colour and its marker. */
interface Encodings {
  color: object;
  strokeDash: object;
  ranks: Map<string, number>;
}

function position(
  field: string,
  { title, log, domain, ticks = labelledTicks(...domain, log) }: Axis,
  room: number,
): object {
  const values = ticks.map(([at]) => at).sort((a, b) => a - b);
  const scale = { domain, nice: false, ...(log ? { type: "log" } : { zero: false }) };
  return {
    field,
    type: "quantitative",
    title: room === Infinity ? title : linesWithin(title, room, FONT_SIZES.axis),
    scale,
    axis: { values, labelExpr: lookUp(ticks, ""), labelOverlap: field === "x" && "greedy", labelSeparation: 6 },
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

/** A few points along the first line of each series that has no points, so that it too can be told in grey. */
function markersOnLines(marks: Mark[]): Mark[] {
  const isPoint = ({ role }: Mark): boolean => role in LOOKS;
  return groupBy(marks, ({ series }) => series)
    .filter((own) => own[0].series !== NO_SERIES && !own.some(isPoint))
    .flatMap((own) => {
      const role = LINE_ROLES.find((each) => own.some((mark) => mark.role === each));
      const line = own.filter((mark) => mark.role === role && !mark.piece);
      return line.filter((_, index) => index % Math.ceil(line.length / MARKERS_ON_LINE) === 0);
    });
}

function panelSpec(
  { title, x, y, marks: plain }: Panel,
  { color, strokeDash, ranks }: Encodings,
  canvas: Canvas,
): object {
  const { width, height } = canvas.plot;
  const [across, up] = canvas.width ? [width, height + TITLE_OVERHANG] : [Infinity, Infinity];
  const marks = dodged(plain);
  const having = (...roles: Role[]): Mark[] => marks.filter(({ role }) => roles.includes(role));
  const bars = (some: Mark[]): object[] =>
    some.flatMap((mark) => (mark.low === undefined ? [] : [{ ...mark, y: mark.low }]));
  const spreads = having("trials: range and quartiles");
  const [lines, line] = [having(...LINE_ROLES), { type: "line", strokeWidth: 1.3, clip: true }];
  const unseen = having("none seen, dotted to upper bound");
  const [xOffset, upTo] = [{ expr: "datum.shift" }, { y2: { field: "high" } }];
  const pointsLike = (role: keyof typeof LOOKS, some: Mark[]): [object[], object, object] => [
    some.map((mark) => ({ ...mark, marker: markerOf(role, ranks.get(mark.series)) })),
    { type: "point", xOffset, size: LOOKS[role].size, fillOpacity: LOOKS[role].filling, strokeWidth: 1.1, opacity: 1 },
    { shape: { field: "marker", type: "nominal", scale: null }, fill: color, stroke: color },
  ];
  // A spread is drawn as bars, and has no point.
  const points = POINT_ROLES.filter((role) => !role.startsWith("trials")).map((role) => pointsLike(role, having(role)));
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
    pointsLike("measured", markersOnLines(marks)),
    [
      marks.filter(({ label }) => label),
      {
        type: "text",
        xOffset,
        align: "left",
        dx: 8,
        dy: { expr: "datum.isLabelBelow ? 10 : -8" },
        fontSize: FONT_SIZES.label,
      },
      { text: { field: "label" } },
    ],
  ];
  return {
    title: canvas.width ? title.flatMap((line) => linesWithin(line, width, FONT_SIZES.panel)) : title,
    width,
    height,
    encoding: { x: position("x", x, across), y: position("y", y, up) },
    layer: layers
      .filter(([values]) => values.length > 0)
      .map(([values, mark, encoding]) => ({
        data: { values },
        mark,
        encoding: "fill" in encoding ? encoding : { color, ...encoding },
      })),
  };
}

function keyed(field: string, domain: string[], scale: object): object {
  return { field, type: "nominal", scale: { domain, ...scale }, legend: null };
}

/** Gives each series its place. Each of the paper's variants has the same in every figure, and so looks the same. */
function ranksOf(series: string[]): Map<string, number> {
  const variants = [...new Set([...PAPER_VARIANTS, ...series])];
  const order =
    variants.length <= MOST_COLOURS && variants.length < PAPER_VARIANTS.length + series.length ? variants : series;
  return new Map(series.map((name) => [name, order.indexOf(name)]));
}

/** Many series get their colours from this ramp, less its palest end, which is hard to see on white. */
const RAMP = { name: "viridis", extent: [0, 0.9] };

function coloursOf(ranks: Map<string, number>): { scheme: typeof RAMP } | { range: string[] } {
  if (ranks.size > MOST_COLOURS) return { scheme: RAMP };
  return { range: [...ranks.values()].map((rank) => COLOURS[rank]) };
}

export function figureSpec(panels: Panel[], title: string | undefined, canvas: Canvas): Spec {
  const marks = panels.flatMap((panel) => panel.marks);
  const used = new Set(marks.map(({ role }) => role));
  const [points, lines] = [POINT_ROLES.filter((role) => used.has(role)), LINE_ROLES.filter((role) => used.has(role))];
  const ranked = marks.toSorted((a, b) => (a.rank ?? 0) - (b.rank ?? 0));
  const series = [...new Set(ranked.map((mark) => mark.series))].filter((name) => name !== NO_SERIES);
  const ranks = ranksOf(series);
  const encodings = {
    color: keyed("series", series, coloursOf(ranks)),
    strokeDash: keyed("line", lines, { range: lines.map((role) => DASHES[role]) }),
    ranks,
  };
  const fontSize = canvas.width ? FONT_SIZES.panel : FONT_SIZES.title;
  const text = title && canvas.width ? linesWithin(title, canvas.columns * canvas.plot.width, fontSize) : title;
  const { spec } = compile({
    ...(text && { title: { text, fontSize, offset: 14 } }),
    columns: canvas.columns,
    concat: panels.map((panel) => panelSpec(panel, encodings, canvas)),
    resolve: { scale: { color: "shared", fill: "shared", stroke: "shared", strokeDash: "shared" } },
    spacing: canvas.width ? 16 : 28,
    padding: canvas.width ? 2 : 12,
    background: "white",
    config: CONFIG,
  } as TopLevelSpec);
  const stacked = { legend: { layout: { bottom: { direction: "vertical" as const, margin: 8, offset: 10 } } } };
  const scales = [...(spec.scales ?? []).filter(({ name }) => name !== "color"), ...legendScales(ranks, points)];
  return { ...spec, scales, config: { ...spec.config, ...stacked }, legends: legendsOf(ranks, points, lines, canvas) };
}

/** A figure may have no layer that uses one of these scales, so they are declared here, for the legends. */
function legendScales(ranks: Map<string, number>, points: string[]): Scale[] {
  const colours = coloursOf(ranks);
  const range = "range" in colours ? colours.range : { scheme: RAMP.name, extent: RAMP.extent, count: ranks.size };
  return [
    { name: "color", type: "ordinal", domain: [...ranks.keys()], range } as Scale,
    { ...ROLE_SCALE, domain: points },
  ];
}
