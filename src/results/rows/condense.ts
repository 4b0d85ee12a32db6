// Trims a table for people.
import { roundedUp } from "./cells.js";
import { type Column, digitsFor, display } from "./columns.js";
import { numberIn, type OutputTable, type Row } from "./output-table.js";
import { SETTING_COLUMNS } from "./setting-columns.js";

/** A field is a column as it is shown. It may stand for several of the table's, as "mean ± margin" does. */
export interface Field {
  heading: string;
  names: string[];
  isText: boolean;
  spare: number | undefined;
  /** The width of the field's longest cell, or of its heading. */
  width: number;
  textOf(row: Row): string;
}

/**
 * Leaves out the empty columns, and says once, as name=value, the settings that all rows share. With `isTight`, it does
 * that even for the settings that usually keep their column.
 */
export function condense(
  { columns, rows, isChosen }: OutputTable,
  isTight: boolean,
): { shared: string[]; fields: Field[] } {
  const found = Object.entries(columns).map(([name, column]) => ({
    name,
    column,
    first: undefined as string | undefined,
    varies: false,
    width: 0,
  }));
  for (const row of rows) {
    for (const each of found) {
      const text = display(each.column, row[each.name]);
      each.first ??= text;
      each.varies ||= text !== each.first;
      each.width = Math.max(each.width, text.length);
    }
  }
  const filled = found.filter(({ width }) => width > 0 || isChosen);
  const folded = filled.filter(
    ({ name, column, varies }) => !isChosen && !varies && (column.folds || (isTight && name in SETTING_COLUMNS)),
  );
  return {
    shared: folded.map(({ name, first }) => `${name}=${first}`),
    fields: filled
      .filter((each) => !folded.includes(each))
      .map(({ name, column, width }) => ({
        heading: name,
        names: [name],
        isText: column.type === "text",
        spare: column.spare,
        width: Math.max(width, name.length),
        textOf: (row) => display(column, row[name]),
      })),
  };
}

/** A wide margin leaves decimals no meaning, and one that reaches past 0 says only how high the mean may be. */
function withMargin(column: Column, mean: number, margin: number): string {
  const spell = (value: number): string => (margin >= 10 ? value.toFixed(0) : display(column, value));
  return margin > mean ? `${spell(mean)} (up to ${spell(mean + margin)})` : `${spell(mean)} ± ${spell(margin)}`;
}

/** A mean takes its interval as ± its half. A rate's interval is lopsided, and becomes one column of its own. */
export function foldIntervals({ columns, rows }: OutputTable, fields: Field[]): Field[] {
  const has = (name: string): boolean => fields.some(({ heading }) => heading === name);
  const measured = (field: Field): Field => {
    let width = field.heading.length;
    for (const row of rows) width = Math.max(width, field.textOf(row).length);
    return { ...field, width };
  };
  return fields.flatMap((field) => {
    const [, prefix, part] = /^(.*)_(mean|ci_low|ci_high)$/.exec(field.heading) ?? [];
    const names = [`${prefix}_ci_low`, `${prefix}_ci_high`];
    if (!names.every(has)) return [field];
    const endsOf = (row: Row): number[] => names.flatMap((name) => numberIn(row, name) ?? []);
    if (part === "mean") {
      const textOf = (row: Row): string => {
        const halves = endsOf(row).map((end) => Math.abs(end - Number(row[field.heading])));
        return halves.length > 0
          ? withMargin(columns[field.heading], Number(row[field.heading]), Math.max(...halves))
          : field.textOf(row);
      };
      return [measured({ ...field, names: [field.heading, ...names], textOf })];
    }
    if (part === "ci_high" || has(`${prefix}_mean`)) return [];
    // The ends are rounded outwards, so that the rate stays within them.
    const textOf = (row: Row): string =>
      endsOf(row)
        .map((end, isHigh) =>
          display(undefined, isHigh ? roundedUp(end, digitsFor(end, 3)) : -roundedUp(-end, digitsFor(end, 3))),
        )
        .join(" to ");
    return [measured({ ...field, heading: "95% interval", names, textOf })];
  });
}

/** Drops the spare fields, least useful first, until the rest fit. */
export function withoutSpares(all: Field[], haveRoom: (fields: Field[]) => boolean): Field[] {
  const spares = [...new Set(all.flatMap(({ spare }) => spare ?? []))].sort((a, b) => a - b);
  return spares.reduce(
    (fields, spare) => (haveRoom(fields) ? fields : fields.filter((field) => field.spare !== spare)),
    all,
  );
}

/** The table's columns that `all` has and `shown` lacks, in the table's order. */
export function hiddenColumns({ columns }: OutputTable, all: Field[], shown: Field[]): string[] {
  const hidden = all.filter((field) => !shown.includes(field)).flatMap(({ names }) => names);
  return Object.keys(columns).filter((name) => hidden.includes(name));
}
