// The legends, in Vega's own terms, since Vega-Lite cannot give the entries of one legend different looks.

import type { Legend, SymbolEncodeEntry } from "vega";
import { largest } from "../../support/collections.js";
import type { Canvas } from "./canvas.js";
import { CHARACTER_WIDTH, FONT_SIZES, linesWithin } from "./canvas.js";
import { LOOKS, markerOf, outlineOf } from "./markers.js";

export const INK = "#333333";
/** The room that an entry's symbol and its gaps take. */
const SYMBOL_ROOM = 34;

/** A Vega expression that looks the value of a tick or a legend's entry up. */
export function lookUp(pairs: [unknown, unknown][], otherwise: unknown): string {
  return (
    pairs.map(([key, value]) => `datum.value === ${JSON.stringify(key)} ? ${JSON.stringify(value)} : `).join("") +
    JSON.stringify(otherwise)
  );
}

function byEntry<Entry>(entries: Entry[], look: (entry: Entry) => unknown): { signal: string } {
  return {
    signal: lookUp(
      entries.map((entry) => [entry, look(entry)]),
      null,
    ),
  };
}

/** Where a legend stands. Below a figure it has as many columns as fit, and its longest labels are wrapped. */
function placed(labels: string[], symbols: SymbolEncodeEntry, { width }: Canvas): Partial<Legend> {
  const common = {
    direction: "vertical",
    labelFontSize: FONT_SIZES.legend,
    labelLimit: 0,
    rowPadding: 4,
    symbolLimit: 0,
  } as const;
  if (!width) return { ...common, orient: "right", encode: { symbols: { update: symbols } } };
  const room = width - 2 * SYMBOL_ROOM - 40;
  const longest = CHARACTER_WIDTH * FONT_SIZES.legend * largest(labels.map(({ length }) => length));
  const text = byEntry(labels, (label) => linesWithin(label, room, FONT_SIZES.legend));
  return {
    ...common,
    orient: "bottom",
    columns: Math.max(1, Math.min(labels.length, Math.floor((room + SYMBOL_ROOM) / (longest + SYMBOL_ROOM)))),
    encode: { symbols: { update: symbols }, labels: { update: { text } } },
  };
}

export function legendsOf(
  series: Map<string, number>,
  points: (keyof typeof LOOKS)[],
  lines: string[],
  canvas: Canvas,
): Legend[] {
  const names = [...series.keys()];
  const ofSeries = { shape: byEntry(names, (name) => outlineOf(Number(series.get(name)))) };
  const ofPoints = {
    fill: { value: INK },
    fillOpacity: byEntry(points, (role) => LOOKS[role].filling),
    size: byEntry(points, (role) => LOOKS[role].size),
    shape: byEntry(points, (role) => markerOf(role)),
  };
  const legends: (Legend | false)[] = [
    { fill: "color", symbolSize: 70, symbolStrokeWidth: 0, ...placed(names, ofSeries, canvas) },
    points.length > 0 && {
      shape: ROLE_SCALE.name,
      symbolStrokeColor: INK,
      symbolStrokeWidth: 1.1,
      ...placed(points, ofPoints, canvas),
    },
    lines.length > 0 && {
      strokeDash: "strokeDash",
      symbolType: "stroke",
      symbolStrokeColor: INK,
      symbolSize: 400,
      ...placed(lines, {}, canvas),
    },
  ];
  return legends.filter((legend) => legend !== false);
}

/** Each point carries its own marker, so this scale is there only to give the legend of roles its entries. */
export const ROLE_SCALE = { name: "roles", type: "ordinal" as const, range: ["circle"] };
