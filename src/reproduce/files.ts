import { parse, TomlError } from "smol-toml";
import { UsageError } from "../model/errors.js";
import { readText } from "../read/source.js";
import { type ExperimentFile, WITH_GRIDS, WITH_ONE_GRID } from "./schema.js";

/** Such as claim[2].where.k, with claims counted from 1. */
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
  // A misspelt key also leaves one missing, and is the better clue.
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  const key = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
  throw keyFault(path, key, issue.message.replace(/^Invalid (input|option): /, ""));
}
