import { largest, smallest } from "../model/collections.js";
import { COMMON, type Columns } from "../table/columns.js";
import { labelOf } from "../table/grouping.js";
import { SETTING_COLUMNS } from "../table/setting-columns.js";
import type { Row } from "../table/table.js";
import type { Axis } from "./panel.js";

const AXES: Columns = { ...SETTING_COLUMNS, ...COMMON };
const MOST_TICKS = 15;

/** A horizontal axis, and where on it each row goes. */
export interface Placement {
  axis: Axis;
  at(row: Row): number;
  /** For a row that stands apart from its neighbours, the ends of a short stroke through its place. */
  stroke(row: Row): [number, number] | undefined;
}

function byCategory(rows: Row[]): Placement {
  const names = [...new Set(rows.map((row) => labelOf(row, ["variant"])))];
  const at = (row: Row): number => names.indexOf(labelOf(row, ["variant"]));
  return {
    axis: {
      title: "variant",
      log: false,
      domain: [-0.5, names.length - 0.5],
      ticks: names.map((name, i) => [i, name]),
    },
    at,
    stroke: (row) => [at(row) - 0.25, at(row) + 0.25],
  };
}

/** On a log scale, with t = n set apart at the right. */
function byPageSize(rows: Row[]): Placement {
  const sizes = [...new Set(rows.map(({ t }) => Number(t)))].filter(Number.isFinite).sort((a, b) => a - b);
  const [first, last] = [sizes[0], sizes[sizes.length - 1]];
  const unit = Math.max(2, last / first) ** 0.04;
  const whole = last * unit ** 4;
  const hasWhole = rows.some(({ t }) => t === Infinity);
  const ticks: [number, string][] = [];
  const wanted = sizes.every(Number.isInteger) ? sizes : sizes.filter((t) => Number.isInteger(Math.log2(t)));
  const roundness = (t: number): number => (Number.isInteger(Math.log2(t)) ? 0 : 1);
  for (const t of wanted.toSorted((a, b) => roundness(a) - roundness(b))) {
    const room = unit ** (0.45 + 0.4 * String(t).length);
    if (ticks.every(([other]) => Math.max(t / other, other / t) > room)) ticks.push([t, String(t)]);
  }
  if (hasWhole) ticks.push([whole, "n"]);
  return {
    axis: {
      title: `${AXES.t.label}`,
      log: true,
      domain: [first / unit, (hasWhole ? whole * unit ** 0.5 : last) * unit],
      ticks,
    },
    at: ({ t }) => (t === Infinity ? whole : Number(t)),
    stroke: ({ t }) => (t === Infinity ? [whole / unit, whole * unit] : undefined),
  };
}

function byNumber(rows: Row[], column: string): Placement {
  const values = [...new Set(rows.map((row) => Number(row[column])))];
  const [low, high] = [smallest(values), largest(values)];
  const log = column !== "load" && low > 0 && high / low >= 16;
  const margin = log ? (high / low) ** 0.04 : (high - low) * 0.04;
  return {
    axis: {
      title: AXES[column].label ?? column,
      log,
      domain: log ? [low / margin, high * margin] : [low - margin, high + margin],
      ticks:
        column !== "load" && values.length <= MOST_TICKS
          ? values.map((x) => [x, x.toLocaleString("en-US")])
          : undefined,
    },
    at: (row) => Number(row[column]),
    stroke: () => undefined,
  };
}

/** Without a column, the variants stand side by side. */
export function placeBy(rows: Row[], column: string | undefined): Placement {
  if (column === undefined) return byCategory(rows);
  return column === "t" ? byPageSize(rows) : byNumber(rows, column);
}

/** From one round number to another, for a log scale. */
export function logDomain(values: number[]): [number, number] {
  const steps = (value: number): number[] => [1, 2, 5, 10].map((step) => step * 10 ** Math.floor(Math.log10(value)));
  const [low, high] = [smallest(values) / 1.1, largest(values) * 1.1];
  return [steps(low).findLast((step) => step <= low) ?? low, steps(high).find((step) => step >= high) ?? high];
}
