// Works out the room for a figure's parts. Lengths are in Vega's pixels, unless they are called points.

import { packLines } from "../../support/wording.js";

/** A character is taken to be this many times as wide as its font's size. */
export const CHARACTER_WIDTH = 0.6;
/** The smallest font has 10 pixels, and so is printed at just over 7 pt. */
const POINTS_PER_PIXEL = 0.72;
export const FONT_SIZES = { label: 10, tick: 11, legend: 12, axis: 12, panel: 12.5, title: 16 };
/** In print, a panel with its axes needs about this much, and more are set side by side only if each gets it. */
const LEAST_PANEL = 320;

export interface Canvas {
  columns: number;
  /** The size of the area within a panel's axes. */
  plot: { width: number; height: number };
  /** The width of the whole figure, if it is fixed. Long texts are then wrapped, and the legend stands below. */
  width?: number;
}

export function screenCanvas(panels: number): Canvas {
  return { columns: Math.min(panels > 4 || panels === 3 ? 3 : 2, panels), plot: { width: 400, height: 320 } };
}

/** `margins` is what the axes and the spacing of one row of panels take up. */
export function printCanvas(panels: number, points: number, margins: number): Canvas {
  const width = points / POINTS_PER_PIXEL;
  const columns = Math.max(1, Math.min(panels, Math.floor(width / LEAST_PANEL)));
  const plot = Math.floor((width - margins) / columns);
  return {
    columns,
    width,
    plot: { width: plot, height: Math.round(Math.max(170, Math.min(0.75 * plot, 0.45 * plot + 100))) },
  };
}

/** Breaks a text into lines that fit the room, after a comma if it can, and within a word only if it must. */
export function linesWithin(text: string, room: number, fontSize: number): string[] {
  const length = Math.max(4, Math.floor(room / fontSize / CHARACTER_WIDTH));
  const pieces = (word: string): string[] => word.match(new RegExp(`.{1,${length}}`, "gsu")) ?? [];
  const clauses = text
    .split(/(?<=,) /)
    .flatMap((clause) => (clause.length <= length ? [clause] : clause.split(" ").flatMap(pieces)));
  return packLines(clauses, " ", length);
}
