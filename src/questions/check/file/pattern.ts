// Parses the regular expression of --match.

import { UsageError } from "../../../support/errors.js";
import { FILTER_COLUMNS } from "./filter-columns.js";

const GROUP_NAMES = ["key", ...FILTER_COLUMNS];
const EXAMPLE = String.raw`as in --match '(?<key>\w+) -> (\d+), (\d+)'`;
/** This finds each bracket that opens a group. It also takes in escapes and classes, since a bracket there opens none. */
const OPENING = /\\.|\[(?:\\.|[^\]\\])*\]|\((?!\?)|\(\?<(?![=!])([^>]+)>/gs;

export interface RowPattern {
  expression: RegExp;
  /** The name of each group, in order. The groups with an empty name are the buckets. */
  groups: string[];
}

function compile(text: string): RegExp {
  // Python and Go write a named group as (?P<name>…), and put flags such as (?i) at the start.
  const [, flags = "", source] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(text.replaceAll("(?P<", "(?<")) as string[];
  try {
    return new RegExp(source, [...new Set(`gm${flags}`)].join(""));
  } catch (error) {
    const cause = (error as Error).message.split(": ").at(-1)?.toLowerCase();
    throw new UsageError(`--match is no regular expression: ${cause}; mend it, and put it in single quotes`);
  }
}

export function parsePattern(text: string): RowPattern {
  const expression = compile(text);
  const openings = [...expression.source.matchAll(OPENING)].filter(([found]) => found.startsWith("("));
  const groups = openings.map(([, name]) => name ?? "");
  const unknown = groups.find((name) => name !== "" && !GROUP_NAMES.includes(name));
  if (unknown)
    throw new UsageError(
      `--match has a group named ${unknown}; leave buckets unnamed, and name only ${GROUP_NAMES.join(", ")}`,
    );
  if (groups.filter((name) => name === "").length < 2)
    throw new UsageError(`--match needs an unnamed group for each bucket, and has fewer than two; write it ${EXAMPLE}`);
  return { expression, groups };
}
