// The few columns of a sized table that a terminal shows, in plain words.
import { columnOf, SETTING_NAMES, type SettingName } from "../../model/settings.js";
import { traitsNamed } from "../../model/variants.js";
import { roundedUp } from "../../results/rows/cells.js";
import { COUNT, type Columns, NUMBER } from "../../results/rows/columns.js";
import { numberIn, type OutputTable, type Row } from "../../results/rows/output-table.js";
import { isAtDefault, SETTING_COLUMNS } from "../../results/rows/setting-columns.js";
import { chance, grouped } from "../../support/wording.js";

/** A column's heading for people, its name, how to spell its value, and its turn to be dropped in a narrow terminal. */
export type BriefColumn = [heading: string, column: string, spell: (value: number, row: Row) => string, spare?: number];

export function atMost(rate: number): string {
  return `≤ ${chance(roundedUp(rate, 2))}`;
}

/** The settings worth showing: the variant and k, t if there are pages, and any other that is not at its default. */
function tellingSettings(rows: Row[], without: SettingName[]): Columns {
  const isPaged = ({ variant }: Row): boolean => !traitsNamed(variant)?.isAligned;
  const own: Record<string, boolean> = { variant: true, k: true, t: rows.some(isPaged) };
  const names = SETTING_NAMES.filter(
    (name) => !without.includes(name) && (own[name] ?? rows.some((row) => !isAtDefault(row, name))),
  ).map(columnOf);
  return Object.fromEntries(names.map((name) => [name, { ...SETTING_COLUMNS[name], folds: true }]));
}

/**
 * `asked` are further columns that stand with the settings. `without` lists the settings that were sought, or that
 * `shown` already has.
 */
export function briefOf(rows: Row[], without: SettingName[], asked: Columns, shown: BriefColumn[]): OutputTable {
  const columns: Columns = {
    ...tellingSettings(rows, without),
    items: { ...COUNT, folds: true },
    ...asked,
    ...Object.fromEntries(shown.map(([heading, , , spare]) => [heading, { ...NUMBER, spare }])),
  };
  const spelt = rows.map((row) => {
    const cells = [...shown, ["items", "items", grouped] satisfies BriefColumn].map(([heading, column, spell]) => {
      const value = numberIn(row, column);
      return [heading, value === undefined ? null : spell(value, row)];
    });
    return { ...row, t: row.t === row.n && row.t !== row.k ? "n" : row.t, ...Object.fromEntries(cells) };
  });
  const footer = rows.flatMap(({ call }, index) =>
    call ? [rows.length > 1 ? `row ${index + 1}: ${call}` : `${call}`] : [],
  );
  return { columns, rows: spelt, footer };
}
