// Chooses the horizontal axis of a figure.
import { shortVariant } from "../../model/variants.js";
import { asPowerOfTwo, chance, grouped } from "../../support/wording.js";
import type { Cell } from "../rows/cells.js";
import { type Column, display } from "../rows/columns.js";
import type { Row } from "../rows/output-table.js";
import type { Axis } from "./panel.js";
import { labelledTicks } from "./scales.js";

/** Labels take about this share of the axis for each character. */
const ROOM_PER_CHARACTER = 0.0205;
const MOST_OWN_TICKS = 15;
/** Values are drawn on a log scale if the largest is at least this many times the smallest. */
export const LOG_SPAN = 16;
const LOAD_TICKS = [0.1, 0.3, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99, 0.995, 0.999];
/** An axis of rates spans at least this factor. */
const LEAST_RATE_SPAN = 30;

/** A horizontal axis, and where on it each row goes. */
export interface Abscissa {
  axis: Axis;
  isCategorical: boolean;
  at(row: Row): number;
  /** For a row that stands apart from its neighbours, the ends of a short stroke through its position. */
  stroke(row: Row): [number, number] | undefined;
}

function byCategory(rows: Row[], name: string, title: string): Abscissa {
  const nameOf = (row: Row): string => {
    const text = row[name] === Infinity ? "n" : display(undefined, row[name] ?? "none");
    return name === "variant" ? shortVariant(text) : text;
  };
  const names = [...new Set(rows.map(nameOf))];
  const at = (row: Row): number => names.indexOf(nameOf(row));
  return {
    axis: { title, log: false, domain: [-0.5, names.length - 0.5], ticks: names.map((each, index) => [index, each]) },
    isCategorical: true,
    at,
    stroke: (row) => [at(row) - 0.25, at(row) + 0.25],
  };
}

function isFiniteNumber(cell: Cell | undefined): cell is number {
  return Number.isFinite(cell);
}

function tickLabel(value: number): string {
  return asPowerOfTwo(value) ?? (Number.isInteger(value) ? grouped(value) : display(undefined, value));
}

/** An axis for values that a plain scale would crowd at one end. It keeps the `wanted` ticks that have room. */
function byStretch(
  name: string,
  title: string,
  values: number[],
  along: (value: number) => number,
  wanted: number[],
): Abscissa {
  const [first, last] = [along(values[0]), along(values[values.length - 1])];
  const domain: [number, number] = [first - 0.05 * (last - first), last + 0.05 * (last - first)];
  const ticks = wanted
    .map((value): [number, string] => [along(value), tickLabel(value)])
    .filter(([at]) => at >= domain[0] && at <= domain[1]);
  return {
    axis: { title, log: false, domain, ticks },
    isCategorical: false,
    at: (row) => along(Number(row[name])),
    stroke: () => undefined,
  };
}

/** Costs grow as the vacancies run out, and a churn spans decades from 0. */
function stretched(rows: Row[], name: string, title: string, values: number[]): Abscissa | undefined {
  const [first, second, last] = [values[0], values[1], values[values.length - 1]];
  if (!rows.every((row) => isFiniteNumber(row[name]))) return undefined;
  if (name === "load" && first <= 0.5 && last > 0.8 && last < 1)
    return byStretch(name, `${title}, stretched towards 1`, values, (load) => -Math.log1p(-load), LOAD_TICKS);
  if (name === "churn" && first === 0 && last >= LOG_SPAN * second)
    return byStretch(
      name,
      `${title}, on a log scale from 0`,
      values,
      (churn) => Math.log1p((2 * churn) / second),
      values,
    );
  return undefined;
}

/** A value that is no number, such as t = n or no limit, stands apart at the right. */
function byNumber(rows: Row[], name: string, title: string, values: number[]): Abscissa {
  const [first, last] = [values[0], values[values.length - 1]];
  const log = name !== "load" && first > 0 && (name === "t" || last / first >= LOG_SPAN);
  const along = (value: number): number =>
    log ? Math.log(value / first) / Math.log(last / first) : (value - first) / (last - first);
  const valueAt = (share: number): number => (log ? first * (last / first) ** share : first + (last - first) * share);
  const apart = rows.find((row) => !isFiniteNumber(row[name]));

  const isOwn = name === "t" || apart || (name !== "load" && values.length <= MOST_OWN_TICKS);
  const wanted =
    name === "t" && !values.every(Number.isInteger) ? values.filter((t) => Number.isInteger(Math.log2(t))) : values;
  const roundness = (value: number): number => Number(!Number.isInteger(Math.log2(value)));
  const ticks: [number, string][] = [];
  for (const value of isOwn ? wanted.toSorted((a, b) => roundness(a) - roundness(b)) : []) {
    const label = tickLabel(value);
    const room = (other: string): number =>
      (ROOM_PER_CHARACTER * (label.length + other.length + 1.6) * (apart ? 1.15 : 1)) / 2;
    if (ticks.every(([other, text]) => Math.abs(along(value) - along(other)) > room(text))) ticks.push([value, label]);
  }
  if (apart) ticks.push([valueAt(1.16), apart[name] === Infinity ? "n" : display(undefined, apart[name] ?? "none")]);
  return {
    axis: { title, log, domain: [valueAt(-0.05), valueAt(apart ? 1.22 : 1.05)], ticks: isOwn ? ticks : undefined },
    isCategorical: false,
    at: (row) => (isFiniteNumber(row[name]) ? row[name] : valueAt(1.16)),
    stroke: (row) => (isFiniteNumber(row[name]) ? undefined : [valueAt(1.12), valueAt(1.2)]),
  };
}

/** Any rates, even one alone, lie on a log scale with room on both sides. */
function byRate(name: string, title: string, values: number[]): Abscissa {
  const [first, last] = [values[0], values[values.length - 1]];
  const room = Math.max(1.5, Math.sqrt((LEAST_RATE_SPAN * first) / last));
  const domain: [number, number] = [first / room, Math.min(1, last * room)];
  const ticks = labelledTicks(...domain, true).map(([rate]): [number, string] => [rate, chance(rate)]);
  return {
    axis: { title, log: true, domain, ticks },
    isCategorical: false,
    at: (row) => Number(row[name]),
    stroke: () => undefined,
  };
}

export function numbersIn(rows: Row[], name: string): number[] {
  return [...new Set(rows.map((row) => row[name]).filter(isFiniteNumber))].sort((a, b) => a - b);
}

export function abscissaFor(rows: Row[], name: string, column: Column | undefined): Abscissa {
  const values = numbersIn(rows, name);
  const title = column?.label ?? name;
  if (name === "false_positive_rate") return byRate(name, title, values);
  if (values.length < 2) return byCategory(rows, name, title);
  return stretched(rows, name, title, values) ?? byNumber(rows, name, title, values);
}
