// What a figure shows, apart from how it is drawn.
import type { Row } from "../table/table.js";

export const POINT_ROLES = ["measured, 95% interval", "paper", "no failure: upper bound"] as const;
export const LINE_ROLES = ["limit, n → ∞", "fitted curve", "lower bound"] as const;

/** A guide only joins measured points, and has no entry in the legend. */
export type Role = (typeof POINT_ROLES)[number] | (typeof LINE_ROLES)[number] | "guide";

export interface Mark {
  /** Picks the colour. */
  series: string;
  role: Role;
  x: number;
  y: number;
  low?: number;
  high?: number;
  label?: string;
  /** Marks of a line are joined only within one piece. */
  piece?: string;
}

export interface Axis {
  title: string;
  log: boolean;
  domain: [number, number];
  ticks?: [position: number, label: string][];
}

export interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  marks: Mark[];
}

export type Figure = (rows: Row[]) => Panel[];
