// Every setting of a simulated table, declared once. Flags, help, columns, experiment keys, library options, keys of
// trials, journals and axes all derive from this list, in its order. It loads for --help, so it stays light.
import type { ModuleName } from "./module-names.js";
import type { OwnVariant } from "./patterns.js";
import { MAX_CANDIDATES, MAX_SLOTS } from "./shape.js";
import { STRATEGY_NAMES } from "./strategies.js";
import { VARIANTS } from "./variants.js";

export const MAX_STASH = 100_000;
export const MAX_STEPS = 1e9;
/** `filter` takes longer fingerprints, but simulates them with this many bits, which can only overflow more. */
export const MOST_DRAWN_BITS = 32;

export interface Setting {
  help: string;
  /** The title of an axis. */
  label: string;
  /** A default of null means that the setting is off. */
  default: string | number | null;
  /** A setting has choices, or a range of whole numbers, or else is any text. */
  choices?: readonly string[];
  /** The setting takes the user's own buckets as well as its choices. */
  takesPatterns?: true;
  /** The setting also takes the path of a module. */
  takesModules?: true;
  range?: readonly [least: number, most: number];
  /** The setting takes any number in its range, and not only whole ones. */
  isFractional?: true;
  /**
   * The setting enters the key of a trial, and so decides the instance. The others decide how an instance is filled.
   */
  keyed?: true;
  /** The setting keeps its column in a terminal even if all rows agree on it. */
  prominent?: true;
  /**
   * The journal version that brought the setting, if not the first. At its default such a setting is left out of
   * setups, keys and journals, so that these stay what they were. Its column follows those of earlier versions.
   */
  since?: number;
}

export const SETTINGS = {
  variant: {
    help: "which slots of a page make a bucket (disjoint is the ordinary bucketed table)",
    label: "variant",
    default: "choose-k",
    choices: VARIANTS,
    takesPatterns: true,
    takesModules: true,
    keyed: true,
    prominent: true,
  },
  d: { help: "buckets per item", label: "buckets per item d", default: 2, range: [2, MAX_CANDIDATES], keyed: true },
  k: {
    help: "slots per bucket",
    label: "bucket size k (slots)",
    default: 2,
    range: [1, MAX_CANDIDATES / 2],
    keyed: true,
    prominent: true,
  },
  t: {
    help: "slots per page, or n for one page",
    label: "page size t (slots)",
    default: 8,
    range: [1, MAX_SLOTS],
    keyed: true,
    prominent: true,
  },
  n: {
    help: "slots in the table, such as 1.2e6, 1M or 2^20",
    label: "table size n (slots)",
    default: 1_209_600,
    range: [1, MAX_SLOTS],
    keyed: true,
  },
  seed: { help: "any text; the same seed gives the same trials", label: "seed", default: "1", keyed: true },
  strategy: {
    help: "how items are inserted (a limit alone means bfs)",
    label: "strategy",
    default: "exact",
    choices: STRATEGY_NAMES,
    takesModules: true,
  },
  maxKicks: {
    help: "give up an insert after moving this many items; a walk has 500",
    label: "kick limit",
    default: null,
    range: [0, MAX_STEPS],
  },
  maxProbes: {
    help: "give up an insert after looking at this many slots",
    label: "probe limit",
    default: null,
    range: [1, MAX_STEPS],
  },
  stash: { help: "room for items that find no slot", label: "stash size (items)", default: 0, range: [0, MAX_STASH] },
  hashing: {
    help: "how an item's buckets are drawn",
    label: "hashing",
    default: "independent",
    choices: ["independent", "distinct", "split"],
    keyed: true,
    since: 2,
  },
  fingerprint: {
    help: "find the buckets as a cuckoo filter with this many bits in a slot does",
    label: "fingerprint (bits)",
    default: null,
    range: [1, MOST_DRAWN_BITS],
    keyed: true,
    since: 2,
  },
  churn: {
    help: "once the items are in, replace the oldest by a new one this many times over",
    label: "churn (turnovers)",
    default: 0,
    range: [0, 1e15],
    isFractional: true,
    since: 3,
  },
} as const satisfies Record<string, Setting>;

type Declared = typeof SETTINGS;
export type SettingName = keyof Declared;
export type ValueOf<Name extends SettingName> =
  | (Declared[Name] extends { choices: readonly (infer Choice)[] }
      ? Choice
      : Declared[Name] extends { range: unknown }
        ? number
        : string)
  | (Declared[Name] extends { takesPatterns: true } ? OwnVariant : never)
  | (Declared[Name] extends { takesModules: true } ? ModuleName : never)
  | Extract<Declared[Name]["default"], null>;

type Later = { [Name in SettingName]: Declared[Name] extends { since: number } ? Name : never }[SettingName];

/** A value for every setting, which says which tables are filled, and how. */
export type Setup = { [Name in Exclude<SettingName, Later>]: ValueOf<Name> } & {
  [Name in Later]?: NonNullable<ValueOf<Name>>;
};

export const SETTING_NAMES = Object.keys(SETTINGS) as SettingName[];

export function settingOf(name: SettingName): Setting {
  return SETTINGS[name];
}

/** Whether a value differs from the setting's default. A missing value counts as the default. */
export function isSet(name: SettingName, value: unknown): boolean {
  return (value ?? settingOf(name).default) !== settingOf(name).default;
}

/** Turns a name such as maxKicks into its flag, --max-kicks. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Turns a name such as maxKicks into its column, max_kicks, which is also its key in an experiment file. */
export function columnOf(name: string): string {
  return flagOf(name).slice(2).replaceAll("-", "_");
}
