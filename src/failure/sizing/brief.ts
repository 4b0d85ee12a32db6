// The few columns of a sized table that a person gets, in plain words.
import { columnOf, SETTING_NAMES, type SettingName } from "../../model/settings.js";
import { traitsNamed } from "../../model/variants.js";
import { roundedUp } from "../../results/rows/cells.js";
import { COUNT, type Columns, NUMBER } from "../../results/rows/columns.js";
import { isAtDefault, SETTING_COLUMNS } from "../../results/rows/setting-columns.js";
import { numberIn, type Row, type Table } from "../../results/rows/table.js";
import { chance, grouped } from "../../support/wording.js";

/** A heading for people, the column that it shows, how, and in which turn a narrow terminal does without it. */
export type BriefColumn = [heading: string, column: string, spell: (value: number, row: Row) => string, spare?: number];

export function atMost(rate: number): string {
  return `≤ ${chance(roundedUp(rate, 2))}`;
}

/** The settings that tell a person something: those of any table, and the others where they are set. */
function tellingSettings(rows: Row[], without: SettingName[]): Columns {
  const isPaged = ({ variant }: Row): boolean => !traitsNamed(variant)?.isAligned;
  const own: Record<string, boolean> = { variant: true, k: true, t: rows.some(isPaged) };
  const names = SETTING_NAMES.filter(
    (name) => !without.includes(name) && (own[name] ?? rows.some((row) => !isAtDefault(row, name))),
  ).map(columnOf);
  return Object.fromEntries(names.map((name) => [name, { ...SETTING_COLUMNS[name], folds: true }]));
}

/** `asked` are further columns that stand with the settings, and `without` the settings that `shown` has or that were sought. */
export function briefOf(rows: Row[], without: SettingName[], asked: Columns, shown: BriefColumn[]): Table {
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
