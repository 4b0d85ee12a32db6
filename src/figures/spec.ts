// From panels to a Vega-Lite specification.
import type { TopLevelSpec } from "vega-lite";
import { VARIANTS } from "../model/variants.js";
import { type Axis, LINE_ROLES, type Panel, POINT_ROLES, type Role } from "./panel.js";

export const FONT = "DejaVu Sans";

/** Okabe and Ito's palette, which stays distinct under colour blindness. */
const COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
const SHAPES = ["circle", "diamond", "triangle-down"];
const DASHES = [
  [1, 0],
  [6, 3],
  [1.5, 2.5],
];
const INK = "#333333";

const CONFIG = {
  font: `${FONT}, Verdana, sans-serif`,
  title: { fontSize: 13, fontWeight: "normal" },
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#eaeaea", labelFlush: false },
  legend: { title: null, labelFontSize: 12, labelLimit: 320, rowPadding: 4 },
};

type Encodings = Record<"color" | "shape" | "strokeDash", object>;

function logTicks([low, high]: [number, number]): object {
  const steps = high / low > 2000 ? [1] : [1, 2, 5];
  const values: number[] = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1e-9; power++) {
    values.push(...steps.map((step) => Number(`${step}e${power}`)));
  }
  return { values: values.filter((value) => value >= low * 0.999 && value <= high * 1.001), format: ",~r" };
}

function ticksOf({ log, domain, ticks }: Axis): object {
  if (!ticks) return log ? logTicks(domain) : { tickCount: 8 };
  const cases = ticks.map(([position, label]) => `datum.value === ${position} ? ${JSON.stringify(label)} : `);
  return { values: ticks.map(([position]) => position).sort((a, b) => a - b), labelExpr: `${cases.join("")}""` };
}

function position(field: string, axis: Axis): object {
  const scale = { domain: axis.domain, nice: false, ...(axis.log ? { type: "log" } : { zero: false }) };
  return { field, type: "quantitative", title: axis.title, axis: ticksOf(axis), scale };
}

function panelSpec({ title, x, y, marks }: Panel, { color, shape, strokeDash }: Encodings): object {
  const [bottom] = y.domain;
  // Each legend reads a field of its own, or Vega-Lite would merge them.
  const having = (...roles: Role[]): object[] =>
    marks.filter(({ role }) => roles.includes(role)).map((mark) => ({ ...mark, line: mark.role }));
  const intervals = marks.flatMap((mark) =>
    mark.low === undefined ? [] : [{ ...mark, y: Math.max(bottom, mark.low) }],
  );
  const labelled = marks.filter(({ label }) => label);
  const layers: [values: object[], mark: object, encoding: object][] = [
    [having("guide"), { type: "line", strokeWidth: 1.2 }, {}],
    [having(...LINE_ROLES), { type: "line", strokeWidth: 1.3, clip: true }, { strokeDash, detail: { field: "piece" } }],
    [intervals, { type: "rule", strokeWidth: 1.3 }, { y2: { field: "high" } }],
    [having("measured, 95% interval"), { type: "point", filled: true, size: 34, opacity: 1 }, { shape }],
    [having("paper", "no failure: upper bound"), { type: "point", size: 150, strokeWidth: 1.1, opacity: 1 }, { shape }],
    [labelled, { type: "text", align: "left", dx: 9, dy: -9 }, { text: { field: "label" }, color: { value: INK } }],
  ];
  return {
    title,
    width: 400,
    height: 320,
    encoding: { x: position("x", x), y: position("y", y) },
    layer: layers
      .filter(([values]) => values.length > 0)
      .map(([values, mark, encoding]) => ({ data: { values }, mark, encoding: { color, ...encoding } })),
  };
}

/** Maps each of `names` to the look at its index, with a legend of those that are used. */
function keyed(field: string, names: readonly string[], looks: unknown[], used: Set<string>, legend: object): object {
  const domain = names.filter((name) => used.has(name));
  const range = domain.map((name) => looks[names.indexOf(name) % looks.length]);
  return { field, type: "nominal", scale: { domain, range }, legend };
}

export function figureSpec(panels: Panel[]): TopLevelSpec {
  const marks = panels.flatMap((panel) => panel.marks);
  const roles = new Set(marks.map(({ role }) => role));
  const series = new Set(marks.map((mark) => mark.series));
  // A variant has the same colour in every figure.
  const names = [...series].every((name) => VARIANTS.some((variant) => variant === name)) ? VARIANTS : [...series];
  const encodings = {
    color: keyed("series", names, COLOURS, series, { symbolType: "square", symbolStrokeWidth: 5, symbolSize: 30 }),
    shape: keyed("role", POINT_ROLES, SHAPES, roles, {
      symbolStrokeColor: INK,
      symbolFillColor: "white",
      symbolSize: 70,
    }),
    strokeDash: keyed("line", LINE_ROLES, DASHES, roles, { symbolStrokeColor: INK, symbolSize: 400 }),
  };
  return {
    columns: Math.min(2, panels.length),
    concat: panels.map((panel) => panelSpec(panel, encodings)),
    resolve: { scale: { color: "shared", shape: "shared", strokeDash: "shared" } },
    spacing: 28,
    padding: 12,
    background: "white",
    config: CONFIG,
  } as TopLevelSpec;
}
