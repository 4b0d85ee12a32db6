// Gives each thing that varies among some rows a part in the figure: the horizontal axis, a colour or a panel.
import { UsageError } from "../../support/errors.js";
import { suggest } from "../../support/suggest.js";
import { groupRows } from "../rows/grouping.js";
import type { Row } from "../rows/output-table.js";
import { SETTING_KEYS } from "../rows/setting-columns.js";
import { numbersIn } from "./axes.js";
import type { Choices, Figure } from "./figure.js";

/** The palette has this many colours. If one setting alone picks the colour, it may take more from a ramp. */
export const MOST_COLOURS = 7;

export interface Arrangement {
  x: string;
  series: string[];
  panels: string[];
  /** All the columns that describe a row. */
  keys: string[];
}

function countOf(rows: Row[], columns: string[]): number {
  return groupRows(rows, columns).length;
}

/**
 * Leaves out the keys that follow from the rest, as the items do from n and the load, or a walk's kicks from its name.
 */
function independent(rows: Row[], keys: string[], chosen: string[]): string[] {
  const telling = [...chosen];
  const counts = new Map(keys.map((key) => [key, countOf(rows, [key])]));
  for (const key of keys.toSorted((a, b) => Number(counts.get(a)) - Number(counts.get(b)))) {
    if (counts.get(key) !== 1 && countOf(rows, [...telling, key]) > countOf(rows, telling)) telling.push(key);
  }
  for (const key of telling.slice(chosen.length)) {
    const others = telling.filter((other) => other !== key);
    if (countOf(rows, others) === countOf(rows, telling)) telling.splice(telling.indexOf(key), 1);
  }
  return keys.filter((key) => telling.includes(key) && !chosen.includes(key));
}

/** Drops the `spare` columns with the fewest values, until the rest need few enough colours, or only one is left. */
function fewEnough(rows: Row[], columns: string[], spare: string[]): string[] {
  if (columns.length < 2 || countOf(rows, columns) <= MOST_COLOURS) return columns;
  const [fewest, ...others] = spare.toSorted((a, b) => countOf(rows, [a]) - countOf(rows, [b]));
  return fewEnough(
    rows,
    columns.filter((key) => key !== fewest),
    others,
  );
}

export function checkColumn(flag: string, name: string, choices: string[]): void {
  if (!choices.includes(name))
    throw new UsageError(`${flag} ${name} is no such column of these results; ${suggest(name, choices)}`);
}

export function arrange(rows: Row[], figure: Figure, choices: Choices): Arrangement {
  const own = figure.keys(rows);
  const keys = [...SETTING_KEYS.filter((key) => !own.includes(key) && !figure.without?.includes(key)), ...own];
  const present = Object.keys(figure.columns).filter((name) => rows.some((row) => name in row));
  if (choices.x) checkColumn("--x", choices.x, present);
  for (const name of choices.series ?? []) checkColumn("--series", name, present);

  // A measured column on the horizontal axis differs in every row. Were it counted here, no setting would get a colour.
  const chosen = [choices.x ?? [], choices.series ?? []].flat().filter((name) => keys.includes(name));
  const varying = independent(rows, keys, chosen);
  const numeric = [...figure.across, ...varying].find(
    (key) => varying.includes(key) && numbersIn(rows, key).length > 1,
  );
  const x =
    choices.x ?? figure.usual?.x ?? numeric ?? varying.findLast((key) => key !== "seed") ?? varying[0] ?? "variant";
  const rest = varying.filter((key) => key !== x);
  if (choices.series) {
    const own = fewEnough(rows, choices.series, choices.series);
    return { x, series: own, panels: [...choices.series.filter((key) => !own.includes(key)), ...rest], keys };
  }

  // Over page sizes each variant has a limit, a curve and a bound, which leave no room for a second d or k.
  const isCrowded = x === "t" && rest.includes("variant");
  const wanted = rest.filter((key) => !isCrowded || (key !== "d" && key !== "k"));
  const series = fewEnough(
    rows,
    wanted,
    wanted.filter((key) => key !== "variant"),
  );
  return {
    x,
    series: series.length > 0 ? series : [figure.usual?.series ?? "variant"],
    panels: rest.filter((key) => !series.includes(key)),
    keys,
  };
}
