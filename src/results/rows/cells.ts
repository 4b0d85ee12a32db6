/** A cell of null means "does not apply". */
export type Cell = string | number | null;

/** Rows hold rounded numbers, so that every format, and whatever reads it back, has the same values. */
export function decimals(value: number | undefined, places = 8): number | null {
  return value === undefined || !Number.isFinite(value) ? null : Number(value.toFixed(places)) + 0;
}

export function significant(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

/** The shortest spelling of a number that has no exponent. */
export function plainDecimal(value: number): string {
  const text = String(value);
  const parts = /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text);
  if (!parts) return text;
  const [, sign, lead, rest, exponent] = parts;
  if (Number(exponent) > 0) return sign + lead + rest.padEnd(Number(exponent), "0");
  return `${sign}0.${"0".repeat(-Number(exponent) - 1)}${lead}${rest}`;
}

/** Rounds up to `digits` significant digits. A bound is rounded this way, since rounding must not weaken it. */
export function roundedUp(value: number, digits: number): number {
  const nearest = significant(value, digits);
  return nearest >= value
    ? nearest
    : significant(nearest + 10 ** (Math.floor(Math.log10(Math.abs(nearest))) + 1 - digits), digits);
}
