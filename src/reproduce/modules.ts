// An experiment file is data that people pass around, so a module that it names runs only with the user's consent.

import { dirname, isAbsolute, join } from "node:path";
import type { ModuleName } from "../model/module-names.js";
import { isModule, moduleParts } from "../model/module-names.js";
import type { Flags } from "../request/flags.js";
import { splitList } from "../request/lists.js";
import { UsageError } from "../support/errors.js";
import { isShipped } from "../support/shipped.js";

const SCHEME_FLAGS = ["variant", "strategy"] as const;

export function modulesAmong(flags: Flags): ModuleName[] {
  return SCHEME_FLAGS.flatMap((name) => splitList(flags[name] ?? "")).filter(isModule);
}

/** Makes the paths of modules relative to the experiment file at `path`, and refuses them unless code is allowed. */
export function withModulePaths(path: string, flags: Flags, isAllowed: boolean): Flags {
  const [first] = modulesAmong(flags);
  if (first === undefined) return flags;
  if (!isAllowed && !isShipped(path))
    throw new UsageError(`${path} names the module ${first}, which is code; read it, and add --allow-code to run it`);
  const located = (typed: string): string => {
    if (!isModule(typed) || isAbsolute(typed)) return typed;
    const { path: own } = moduleParts(typed);
    return join(dirname(path), own) + typed.slice(own.length);
  };
  const given = SCHEME_FLAGS.filter((name) => flags[name] !== undefined);
  return {
    ...flags,
    ...Object.fromEntries(given.map((name) => [name, splitList(`${flags[name]}`).map(located).join()])),
  };
}
