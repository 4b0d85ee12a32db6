// Horizontal axes.
import { chance, grouped } from "../model/wording.js";
import type { Cell } from "../table/cells.js";
import { type Column, display } from "../table/columns.js";
import type { Row } from "../table/table.js";
import type { Axis } from "./panel.js";
import { labelledTicks } from "./scales.js";

/** Labels take about this share of the axis for each character. */
const ROOM_PER_CHARACTER = 0.0205;
const MOST_OWN_TICKS = 15;
/** The least ratio of the ends of an axis of rates. */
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
  const nameOf = (row: Row): string => (row[name] === Infinity ? "n" : display(undefined, row[name] ?? "none"));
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
  const power = Math.log2(value);
  if (Number.isInteger(power) && (power > 16 || power < -9)) return `2^${power}`;
  return Number.isInteger(value) ? grouped(value) : display(undefined, value);
}

/** A value that is no number, as t = n or no limit, stands apart at the right. */
function byNumber(rows: Row[], name: string, title: string, values: number[]): Abscissa {
  const [first, last] = [values[0], values[values.length - 1]];
  const log = name !== "load" && first > 0 && (name === "t" || last / first >= 16);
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
  return values.length > 1 ? byNumber(rows, name, title, values) : byCategory(rows, name, title);
}
