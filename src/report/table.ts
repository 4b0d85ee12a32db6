/** Null is "does not apply". */
export type Cell = string | number | null;
export type Row = Record<string, Cell>;

export interface Table {
  columns: readonly string[];
  /** May be long, and is then made afresh for each pass over it. */
  rows: Iterable<Row>;
}

export function lazyRows(generate: () => Iterator<Row>): Iterable<Row> {
  return { [Symbol.iterator]: generate };
}

/** Rows hold rounded numbers, so that every format, and whatever reads it back, has the same values. */
export function decimals(value: number | undefined, places = 8): number | null {
  return value === undefined || !Number.isFinite(value) ? null : Number(value.toFixed(places)) + 0;
}

export function significant(value: number, digits = 6): number {
  return Number(value.toPrecision(digits));
}

/** The shortest spelling with no exponent. */
export function plainDecimal(value: number): string {
  const text = String(value);
  const parts = /^(-?)(\d)\.?(\d*)e([+-]\d+)$/.exec(text);
  if (!parts) return text;
  const [, sign, lead, rest, exponent] = parts;
  if (Number(exponent) > 0) return sign + lead + rest.padEnd(Number(exponent), "0");
  return `${sign}0.${"0".repeat(-Number(exponent) - 1)}${lead}${rest}`;
}

export function numberIn(row: Row, column: string): number | undefined {
  const cell = row[column];
  return typeof cell === "number" ? cell : undefined;
}
