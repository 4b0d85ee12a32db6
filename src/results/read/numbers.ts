// Reads numbers as spreadsheets write them.

export type DecimalMark = "." | ",";

/** Removes spaces and apostrophes, which only ever group digits. */
function compact(text: string): string {
  return text
    .replace(/(?<=\d)[\s'’](?=\d{3})/g, "")
    .replace(/\s+%$/, "%")
    .replaceAll("−", "-");
}

const SPELLINGS: Record<DecimalMark, RegExp> = {
  ".": /^([+-]?(?:[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|\d*))(?:\.(\d*))?(?:e([+-]?\d+))?(%?)$/i,
  ",": /^([+-]?(?:[1-9]\d{0,2}(?:\.\d{3})+|\d*))(?:,(\d*))?(?:e([+-]?\d+))?(%?)$/i,
};

/**
 * Returns NaN if the text is no number with this decimal mark. A percentage shifts the exponent, so nothing is rounded.
 */
export function readNumber(text: string, mark: DecimalMark): number {
  const parts = SPELLINGS[mark].exec(compact(text));
  if (!parts || !/\d/.test(parts[1] + (parts[2] ?? ""))) return NaN;
  const [, whole, fraction = "", exponent = "0", percent] = parts;
  return Number(`${whole.replace(/[.,]/g, "")}.${fraction}0e${Number(exponent) - (percent ? 2 : 0)}`);
}

/** Returns the decimal mark with which the text is a number, or undefined if both or neither will do. */
export function markShownBy(text: string): DecimalMark | undefined {
  const [point, comma] = [readNumber(text, "."), readNumber(text, ",")].map(Number.isNaN);
  if (point === comma) return undefined;
  return point ? "," : ".";
}
