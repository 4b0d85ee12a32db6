// What a figure shows, apart from how it is drawn.

export const POINT_ROLES = [
  "measured, 95% interval",
  "measured",
  "estimated, 95% interval",
  "estimated",
  "scaled estimate",
  "calculated",
  "paper",
  "proved bound",
  "none seen, dotted to upper bound",
  "upper end only",
  "too rare to estimate",
  "load not reached",
  "trials: range and quartiles",
] as const;
export const LINE_ROLES = [
  "limit, n → ∞",
  "fitted curve",
  "lower bound of choose-k",
  "Bloom filter",
  "floor: log₂(1/rate)",
] as const;

/** The series of a line that belongs to none. It is drawn in grey. */
export const NO_SERIES = "";

/** A guide only joins points, and has no entry in the legend. */
export type Role = (typeof POINT_ROLES)[number] | (typeof LINE_ROLES)[number] | "guide" | "dotted guide";

export interface Mark {
  /** The series picks the colour. */
  series: string;
  /** The legend lists the series in the order of their ranks. */
  rank?: number;
  role: Role;
  x: number;
  /** A height of ±Infinity is drawn in a row of its own, beyond that end of the scale. */
  y: number;
  low?: number;
  high?: number;
  /** The middle half of single trials. */
  box?: [number, number];
  label?: string;
  /** A line runs just above the point, and would strike through a label there. */
  isLabelBelow?: boolean;
  /** Marks of a line are joined only within one piece. */
  piece?: string;
}

export interface Axis {
  title: string;
  log: boolean;
  domain: [number, number];
  ticks?: [position: number, label: string][];
}

/** A vertical axis. Panels whose axes have the same title share a scale. */
export interface Ordinate {
  title: string;
  log: boolean;
  /** No value can exceed this. */
  most?: number;
  /** What the row beyond the scale is called, if a mark stands there. */
  beyond?: string;
}

export interface Panel<Y = Axis> {
  title: string[];
  x: Axis;
  y: Y;
  marks: Mark[];
}
