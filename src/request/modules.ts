// Turns the path of a module in a flag into the name that rows have. The file is read for its digest, and is not run.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { ModuleName } from "../model/module-names.js";
import { isModule, moduleParts, moduleStem } from "../model/module-names.js";
import type { ModuleFile } from "../simulation/modules/registry.js";
import { registerModule } from "../simulation/modules/registry.js";
import { UsageError } from "../support/errors.js";
import { causeOf } from "../support/system-errors.js";
import { splitList } from "./lists.js";
import { numberOf, refuse } from "./numbers.js";

/** Splits a list of variants or strategies, and refuses what can only be a misspelt module. */
export function splitSchemes(flag: string, text: string): string[] {
  const parts = splitList(text);
  for (const [index, typed] of parts.entries()) {
    if (isModule(typed)) continue;
    if (/^[\d.]+$|=/.test(typed) && isModule(parts[index - 1]))
      refuse(
        flag,
        typed,
        "follows a comma, which ends a module; join parameters by colons, and repeat the path for each value",
      );
    if (/^\.*[/\\]|\.(c?[jt]s|mts)\b/.test(typed))
      refuse(flag, typed, "is no ES module; give a path that ends in .js or .mjs, with any parameters as :name=value");
  }
  return parts;
}

function parseParams(flag: string, typed: string, pairs: string[]): ModuleFile["params"] {
  const params = new Map<string, number | string>();
  for (const pair of pairs) {
    const [, name, text] =
      /^([A-Za-z_][\w-]*)=(.+)$/s.exec(pair) ??
      refuse(flag, typed, "has a parameter that is not name=value; write it as ./mine.js:cap=3");
    if (params.has(name)) refuse(flag, typed, `has the parameter ${name} twice; give it once`);
    params.set(name, Number.isNaN(numberOf(text)) ? text : numberOf(text));
  }
  return Object.fromEntries(params);
}

/** A name from a row is taken too, if the file still has that digest. */
export function nameModule(flag: string, typed: ModuleName): ModuleName {
  const { path, params, digest: expected } = moduleParts(typed);
  let text: string;
  try {
    text = readFileSync(path, "utf8");
  } catch (error) {
    throw new UsageError(`${flag} ${path} cannot be read: ${causeOf(error)}; check the path`);
  }
  // Git may give one file either line ending, and shards from two machines must still merge.
  const digest = createHash("sha256").update(text.replaceAll("\r\n", "\n")).digest("hex").slice(0, 8);
  if (expected !== undefined && expected !== digest)
    throw new UsageError(
      `${flag} ${path} has been edited since it had the digest ${expected}; drop #${expected} to run it as it is`,
    );
  const name = `${moduleStem(typed)}#${digest}` as ModuleName;
  registerModule({ name, typedPath: path, path: resolve(path), text, params: parseParams(flag, typed, params) });
  return name;
}
