// From panels to a Vega-Lite specification.
import type { TopLevelSpec } from "vega-lite";
import { VARIANTS } from "../../model/variants.js";
import { type Axis, LINE_ROLES, type Mark, type Panel, POINT_ROLES, type Role } from "./panel.js";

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

/** The entries of a scale whose values are in use. */
function scaleOf<Value>(
  all: readonly string[],
  range: Value[],
  used: Set<string>,
): { domain: string[]; range: Value[] } {
  const domain = all.filter((name) => used.has(name));
  return { domain, range: domain.map((name) => range[all.indexOf(name) % range.length]) };
}

function channel(field: string, { title, log, domain, ticks }: Axis): object {
  const labels = ticks?.map(([position, label]) => `datum.value === ${position} ? ${JSON.stringify(label)} : `);
  const axis = ticks
    ? { values: ticks.map(([position]) => position).sort((a, b) => a - b), labelExpr: `${labels?.join("")}""` }
    : log
      ? logTicks(domain)
      : { tickCount: 8 };
  return {
    field,
    type: "quantitative",
    title,
    axis,
    scale: { type: log ? "log" : "linear", domain, zero: false, nice: false },
  };
}

function logTicks([low, high]: [number, number] = [1, 10]): object {
  const steps = high / low > 2000 ? [1] : [1, 2, 5];
  const values: number[] = [];
  for (let power = Math.floor(Math.log10(low)); power <= Math.log10(high) + 1e-9; power++) {
    values.push(...steps.map((step) => Number(`${step}e${power}`)));
  }
  return { values: values.filter((value) => value >= low * 0.999 && value <= high * 1.001), format: ",~r" };
}

function panelSpec({ title, x, y, marks }: Panel, encodings: Record<"color" | "shape" | "strokeDash", object>): object {
  const { color, shape, strokeDash } = encodings;
  const bottom = y.domain?.[0] ?? -Infinity;
  const having = (...roles: Role[]): Mark[] => marks.filter(({ role }) => roles.includes(role));
  const intervals = marks.flatMap((mark) =>
    mark.low === undefined ? [] : [{ ...mark, y: Math.max(bottom, mark.low) }],
  );
  const detail = { field: "piece", type: "nominal" };
  const layers: [Mark[], object, object][] = [
    [having("guide"), { type: "line", strokeWidth: 1.2 }, {}],
    [having(...LINE_ROLES), { type: "line", strokeWidth: 1.3, clip: true }, { strokeDash, detail }],
    [intervals, { type: "rule", strokeWidth: 1.3 }, { y2: { field: "high" } }],
    [having("measured, 95% interval"), { type: "point", filled: true, size: 34, opacity: 1 }, { shape }],
    [having("paper", "no failure: upper bound"), { type: "point", size: 130, strokeWidth: 1.1, opacity: 1 }, { shape }],
    [
      marks.filter(({ label }) => label),
      { type: "text", align: "left", dx: 9, dy: -9 },
      { text: { field: "label" }, color: { value: INK } },
    ],
  ];
  return {
    title,
    width: 400,
    height: 320,
    encoding: { x: channel("x", x), y: channel("y", y) },
    layer: layers
      .filter(([values]) => values.length > 0)
      .map(([values, mark, encoding]) => ({ data: { values }, mark, encoding: { color, ...encoding } })),
  };
}

export function figureSpec(panels: Panel[]): TopLevelSpec {
  const marks = panels.flatMap((panel) => panel.marks);
  const roles = new Set(marks.map(({ role }) => role));
  const series = new Set(marks.map((mark) => mark.series));
  // A variant has the same colour in every figure.
  const names = [...series].every((name) => VARIANTS.some((variant) => variant === name)) ? VARIANTS : [...series];
  const nominal = (field: string, scale: object, legend: object): object => ({
    field,
    type: "nominal",
    scale,
    legend: { title: null, ...legend },
  });
  const encodings = {
    color: nominal("series", scaleOf(names, COLOURS, series), {
      symbolType: "square",
      symbolStrokeWidth: 5,
      symbolSize: 30,
    }),
    shape: nominal("role", scaleOf(POINT_ROLES, SHAPES, roles), {
      symbolStrokeColor: INK,
      symbolFillColor: "white",
      symbolSize: 70,
    }),
    strokeDash: nominal("role", scaleOf(LINE_ROLES, DASHES, roles), { symbolStrokeColor: INK, symbolSize: 500 }),
  };
  return {
    columns: Math.min(2, panels.length),
    concat: panels.map((panel) => panelSpec(panel, encodings)),
    resolve: { scale: { color: "shared", shape: "shared", strokeDash: "shared" } },
    spacing: 28,
    padding: 12,
    background: "white",
    config: {
      font: `${FONT}, Verdana, sans-serif`,
      title: { fontSize: 14, fontWeight: "normal" },
      axis: {
        labelFontSize: 11,
        titleFontSize: 12,
        titleFontWeight: "normal",
        gridColor: "#eaeaea",
        titlePadding: 8,
        labelFlush: false,
      },
      legend: { labelFontSize: 12, labelLimit: 320, rowPadding: 4 },
    },
  } as TopLevelSpec;
}
