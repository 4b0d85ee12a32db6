import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { parse, TomlError } from "smol-toml";
import { readText } from "../results/read/source.js";
import { UsageError } from "../support/errors.js";
import { type ExperimentFile, WITH_GRIDS, WITH_ONE_GRID } from "./schema.js";

/** A folder stands for the experiment files in it, since no shell of Windows expands *.toml. */
export function experimentsAt(path: string): string[] {
  if (path.includes("*") && !existsSync(path))
    throw new UsageError(`${path} names no file, or the shell did not expand it; give the folder, ${dirname(path)}`);
  let names: string[];
  try {
    names = readdirSync(path).filter((name) => /^[^.].*\.toml$/.test(name));
  } catch {
    // Reading it as a file says what is wrong, if anything is.
    return [path];
  }
  if (names.length === 0) throw new UsageError(`the folder ${path} has no .toml file; name one that has experiments`);
  return names.sort().map((name) => join(path, name));
}

/** An error that names a key of the file, such as claim[2].where.k, with claims counted from 1. */
export function keyFault(path: string, key: PropertyKey[], message: string): UsageError {
  const parts = key.map((part) => (typeof part === "number" ? `[${part + 1}]` : `.${String(part)}`));
  return new UsageError(`${path}: ${parts.join("").slice(1)}: ${message}`);
}

function parseToml(path: string, text: string): Record<string, unknown> {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0].replace(/^Invalid TOML document: /, "");
    throw new UsageError(`${path}:${error.line}: ${cause}; mend the TOML there`);
  }
}

export async function readExperiment(path: string): Promise<ExperimentFile> {
  const contents = parseToml(path, await readText(path));
  const parsed = (Array.isArray(contents.grid) ? WITH_GRIDS : WITH_ONE_GRID).safeParse(contents, {
    error: (issue) => (issue.input === undefined ? "is missing; add it" : undefined),
  });
  if (parsed.success) return parsed.data;
  // A command that cannot run brings unknown keys with it. A misspelt key leaves one missing, and is the better clue.
  const { issues } = parsed.error;
  const ofCommand = contents.command === undefined ? undefined : issues.find(({ path }) => path[0] === "command");
  const issue = ofCommand ?? issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const key = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
  throw keyFault(path, key, issue.message.replace(/^Invalid (input|option): /, ""));
}
