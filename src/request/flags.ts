// How a command declares its flags. This file loads for --help.

import { SETTING_NAMES, type SettingName, settingOf } from "../model/settings.js";
import { LIBRARY_NAMES } from "./presets.js";

export interface Flag {
  /** The name is in camel case, as the library's option is. */
  name: string;
  /** What the flag takes, as help shows it. A switch takes nothing, and only a "list" may hold several values. */
  takes?: string;
  /** The flag's one-letter form. A flag whose name is one letter needs none. */
  short?: string;
  help: string;
  default?: string;
  /**
   * If the flag is given several times, each value is kept apart. Without this, lists are joined, and else the last
   * wins.
   */
  collects?: true;
  /** The help of the --no- form, for a switch that something else can turn on. */
  negated?: string;
  /** The flag is left out of the help. */
  isHidden?: true;
}

/** What was asked, as typed. The command line, experiment files and the library all come through here. */
export type Flags<Own extends string = never> = Partial<
  Record<Exclude<SettingName, "n"> | "trials" | "like" | Own, string>
> & {
  /** There is one entry for each time that --n was given, since a size may itself hold commas. */
  n?: string[];
};

export interface SettingChoice {
  names?: readonly SettingName[];
  /** Defaults to show in place of the settings' own. */
  defaults?: Partial<Record<SettingName, string>>;
  /** The settings that take one value, and no list. */
  single?: readonly SettingName[];
}

export const TABLE_SETTINGS = SETTING_NAMES.filter((name) => settingOf(name).keyed);

const OWN_MODULE = "; or a module, as ./mine.js or ./mine.js:cap=3";
const OWN_BUCKETS = "; or your own, as ring:0+1/0+3, line:0+2 or list:0+1/1+2";

const LIKE: Flag = {
  name: "like",
  takes: "name",
  help: `a library's settings, unless a flag says otherwise: ${LIBRARY_NAMES.join(", ")}`,
};

export function settingFlags({ names = SETTING_NAMES, defaults = {}, single = [] }: SettingChoice = {}): Flag[] {
  const flags = names.map((name): Flag => {
    const { help, choices, takesPatterns, takesModules, range, default: usual } = settingOf(name);
    const isList = (choices ?? range) !== undefined && !single.includes(name);
    const offered = [...(choices ?? []), ...(isList && name === "variant" ? ["all"] : [])];
    return {
      name,
      takes: isList ? "list" : choices ? "name" : range ? "number" : "text",
      help: choices
        ? `${help}: ${offered.join(", ")}${takesPatterns ? OWN_BUCKETS : ""}${takesModules ? OWN_MODULE : ""}`
        : help,
      default: defaults[name] ?? usual?.toString(),
      ...(name === "n" && { collects: true }),
    };
  });
  // --like is offered only by commands that take a table's settings, and not just a seed.
  return names.includes("k") ? [LIKE, ...flags] : flags;
}

/** The flags of a command with no fixed load. It accepts --churn only to explain why it cannot be used. */
export function fillFlags(defaults?: SettingChoice["defaults"]): Flag[] {
  return settingFlags({ defaults }).map((flag) => (flag.name === "churn" ? { ...flag, isHidden: true } : flag));
}

export const TRIALS: Flag = {
  name: "trials",
  takes: "count",
  help: "tables to fill for each configuration",
  default: "20",
};
export const LOAD: Flag = { name: "load", takes: "list", help: "share of the slots in use, as 0.92 or 92%" };
export const ITEMS: Flag = { name: "items", takes: "list", help: "how many items must fit" };

export const POWER_OF_TWO: Flag = {
  name: "powerOfTwo",
  help: "the buckets, or for a paged variant the pages, number a power of two",
  negated: "any number of them, whatever --like says",
};

/** The grid of a command that compares the variants over page sizes. */
export const ALL_PAGES = { variant: "all", t: "ladder" };

/** The grid and flags of a command that measures costs at given loads. */
export const COST_DEFAULTS = { variant: "choose-k,overlap", strategy: "bfs" };
export const COST_FLAGS: Flag[] = [
  { ...LOAD, default: "up to just below the threshold" },
  ...settingFlags({ defaults: COST_DEFAULTS }),
  TRIALS,
];
export const DEFAULT_WINDOW = 0.0025;
/** The failure rate that `size` stays within. */
export const DEFAULT_TARGET = "1e-6";
/** The usual cuckoo filter, and how often it may overflow. */
export const FILTER_DEFAULTS = { variant: "disjoint", strategy: "random-walk", failure: "0.1%" };
