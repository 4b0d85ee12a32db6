import { refuse } from "./numbers.js";

const POINTS_IN: Record<string, number> = { in: 72, cm: 72 / 2.54, mm: 72 / 25.4, pt: 1 };
/** In a narrower figure than this, an axis has no room for its labels. */
const INCHES = { least: 2, most: 40 };

/** Parses --width, and gives it in points. */
export function parseWidth(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  const [, number, unit] = /^\s*(\d+\.?\d*|\.\d+)\s*(in|cm|mm|pt)\s*$/i.exec(text) ?? [];
  if (!unit) refuse("--width", text, "is no length; give a number with in, cm, mm or pt, as in --width 3.3in");
  const points = Number(number) * POINTS_IN[unit.toLowerCase()];
  if (points < 72 * INCHES.least || points > 72 * INCHES.most)
    refuse(
      "--width",
      text,
      `is too ${points < 72 * INCHES.least ? "narrow for legible text" : "wide"}; give ${INCHES.least}in to ${INCHES.most}in`,
    );
  return points;
}
