// The settings as columns and cells.

import {
  columnOf,
  isSet,
  SETTING_NAMES,
  type SettingName,
  type Setup,
  settingOf,
  type ValueOf,
} from "../../model/settings.js";
import type { Column, Columns } from "./columns.js";
import type { Row } from "./output-table.js";

type Snake<Name extends string> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `_${Lowercase<First>}`}${Snake<Rest>}`
  : "";

/** The cells of the commands that fill a table until it fails, and so have no churn. */
export type FillCells = Omit<SetupCells, "churn">;
export type SetupCells = { [Name in SettingName as Snake<Name>]: ValueOf<Name> };

function columnsFor(names: SettingName[]): Columns {
  const entries = names.map((name): [string, Column] => {
    const { label, choices, takesPatterns, takesModules, range, isFractional, prominent } = settingOf(name);
    const column: Column = {
      type: isFractional ? "number" : range ? "count" : "text",
      label,
      choices,
      takesPatterns,
      takesModules,
      least: range && Math.min(1, range[0]),
    };
    if (name === "t") column.word = "n";
    return [columnOf(name), prominent ? column : { ...column, folds: true }];
  });
  return Object.fromEntries(entries);
}

export const SETTING_COLUMNS = columnsFor(SETTING_NAMES);
/** The columns that tell one configuration from another. */
export const SETTING_KEYS = Object.keys(SETTING_COLUMNS);

interface Placing {
  /** The journal version of the release that first had this output. Later settings follow its own columns. */
  edition?: number;
  /** The settings that the output lacks, or places among its own columns. */
  without?: readonly SettingName[];
  /** The output's own columns that came with edition 2. They follow that edition's settings. */
  added?: Columns;
}

export function withSettings(own: Columns, { edition = 1, without = [], added }: Placing = {}): Columns {
  const since = (first: number, last: number): Columns =>
    columnsFor(
      SETTING_NAMES.filter(
        (name) =>
          !without.includes(name) && (settingOf(name).since ?? 1) >= first && (settingOf(name).since ?? 1) <= last,
      ),
    );
  return {
    ...since(1, edition),
    ...own,
    ...since(edition + 1, 2),
    ...added,
    ...since(Math.max(2, edition) + 1, Infinity),
  };
}

export function setupCells(setup: Setup): SetupCells {
  const cells = SETTING_NAMES.map((name, index) => [SETTING_KEYS[index], setup[name] ?? settingOf(name).default]);
  return Object.fromEntries(cells);
}

/** A file may lack a setting's column. */
export function isAtDefault(row: Row, name: SettingName): boolean {
  return !isSet(name, row[columnOf(name)]);
}

/** The values that rows of an earlier edition have for the settings that they have no column for. */
export const LATER_DEFAULTS: Row = Object.fromEntries(
  SETTING_NAMES.filter((name) => settingOf(name).since).map((name) => [columnOf(name), settingOf(name).default]),
);
