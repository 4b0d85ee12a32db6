// Summarises the files that --per-trial writes, so that every command can treat them as it does a summary.

import { meanInterval } from "../../math/stats/intervals.js";
import { sum } from "../../support/collections.js";
import { decimals } from "../rows/cells.js";
import { completeRow, type Row } from "../rows/output-table.js";
import { LATER_DEFAULTS, SETTING_KEYS } from "../rows/setting-columns.js";
import type { Layout } from "./layout.js";

/** The trials of one configuration, at sixteen bytes each. */
class Group {
  /** Pairs of a trial's number and its value, which is NaN if the cell is empty. */
  private pairs = new Float64Array(16);
  private length = 0;
  private isRising = true;

  constructor(readonly settings: Row) {}

  add(trial: number, value: number): void {
    if (this.length === this.pairs.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.pairs);
      this.pairs = longer;
    }
    if (trial <= this.pairs[this.length - 2]) this.isRising = false;
    this.pairs[this.length++] = trial;
    this.pairs[this.length++] = value;
  }

  /** The values in the order of their trials. A trial that is listed twice with the same value counts once. */
  values(): Float64Array {
    const { pairs } = this;
    let offsets = new Uint32Array(this.length / 2).map((_, index) => 2 * index);
    if (!this.isRising) {
      const compare = (a: number, b: number): number => pairs[a] - pairs[b] || pairs[a + 1] - pairs[b + 1] || 0;
      offsets = offsets
        .sort(compare)
        .filter((offset, index, all) => index === 0 || compare(offset, all[index - 1]) !== 0);
    }
    return new Float64Array(offsets.length).map((_, index) => pairs[offsets[index] + 1]);
  }
}

export class TrialGroups {
  private readonly keys: string[];
  private readonly groups = new Map<string, Group>();
  private current: Group | undefined;

  constructor(private readonly layout: NonNullable<Layout["trials"]>) {
    this.keys = [...SETTING_KEYS, ...layout.keys];
  }

  /** Call this for each column in which a row differs from the one before. `add` then need not look up every row's group. */
  noteChange(column: string): void {
    if (this.keys.includes(column)) this.current = undefined;
  }

  add(row: Row, mayDiffer = false): void {
    const settings = this.current?.settings;
    if (!this.current || (mayDiffer && this.keys.some((key) => (row[key] ?? null) !== settings?.[key]))) {
      const settings = completeRow(this.keys, { ...LATER_DEFAULTS, ...row });
      const key = JSON.stringify(Object.values(settings));
      this.current = this.groups.get(key) ?? new Group(settings);
      this.groups.set(key, this.current);
    }
    this.current.add(Number(row.trial), Number(row[this.layout.value] ?? NaN));
  }

  summaries(): Row[] {
    return [...this.groups.values()].map((group) => ({
      ...group.settings,
      ...this.layout.summarize(group.values(), group.settings),
    }));
  }
}

export function momentsOf(values: Float64Array): { mean: number; sd: number; count: number } {
  const count = values.length;
  const mean = sum(values) / count;
  return { mean, sd: Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0) / (count - 1)), count };
}

/**
 * Summarises a quantity that lies from `least` to `most`. One empty value empties every cell, as it does in a command's
 * own summary. The quartiles and extremes are for figures.
 */
export function meanCells(prefix: string, values: Float64Array, least: number, most: number): Row {
  const { mean, sd, count } = momentsOf(values);
  const [low, high] = meanInterval({ mean, sd, count }, least, most);
  const sorted = values.sort();
  const at = (share: number): number => (Number.isNaN(mean) ? NaN : sorted[Math.round(share * (count - 1))]);
  const cells = { mean, sd, ci_low: low, ci_high: high, least: at(0), q1: at(0.25), q3: at(0.75), most: at(1) };
  return {
    trials: count,
    ...Object.fromEntries(Object.entries(cells).map(([name, value]) => [`${prefix}_${name}`, decimals(value)])),
  };
}

/** Changes a layout of single trials so that it summarises `column` in place of its usual one. */
export function aboutColumn(layout: Layout, column: string | undefined): Layout {
  const { trials, columns } = layout;
  if (!trials || !column || !columns[column] || [...SETTING_KEYS, ...trials.keys, "trial"].includes(column))
    return layout;
  const prefix = column.replace(/_mean$/, "");
  const summarize = (values: Float64Array): Row => {
    const cells = meanCells(prefix, values, 0, Infinity);
    return { ...cells, [column]: cells[`${prefix}_mean`] };
  };
  return { ...layout, trials: { ...trials, value: column, summarize } };
}
