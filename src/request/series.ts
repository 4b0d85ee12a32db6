import type { WindowCosts } from "../engine/insert-costs.js";
import type { Policy } from "../engine/strategies.js";
import { describeShape, type Geometry } from "../model/geometry.js";

/** Which tables are filled, and how. */
export interface Setup extends Geometry, Policy {
  seed: string;
  stash: number;
}

/** What is read from each trial, and so what its value is. */
export type Question =
  /** The items in slots when the trial ended. */
  | { kind: "fill" }
  /** 1 if so many items did not fit, else 0. */
  | { kind: "failure"; items: number }
  /** The costs of the inserts within `window` of `load`. */
  | { kind: "cost"; load: number; window: number };

export type TrialValue = number | WindowCosts;

/** One value for each trial 0, 1, 2, …, fixed by these fields alone. A summary row describes one series. */
export type Series = Setup & Question;

/** The first `trials` values of a series. */
export type Goal = Series & { trials: number };

const SERIES_FIELDS = [
  ...["kind", "variant", "d", "k", "t", "n", "seed", "strategy", "maxKicks", "maxProbes", "stash"],
  ...["items", "load", "window"],
];

/** The series as JSON in one fixed spelling. Journals store this. */
export function seriesKey(series: Series): string {
  return JSON.stringify(series, SERIES_FIELDS);
}

export function describeSeries(series: Series): string {
  const details = [
    `n=${series.n}`,
    series.stash > 0 && `stash=${series.stash}`,
    series.kind === "failure" && `items=${series.items}`,
    series.kind === "cost" && `load=${series.load}`,
  ];
  return [describeShape(series), ...details.filter(Boolean)].join(" ");
}
