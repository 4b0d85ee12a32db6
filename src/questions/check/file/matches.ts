// Reads a file with --match, where each match of the user's pattern is an item.

import { createContext, Script } from "node:vm";
import { fault } from "../../../results/read/source.js";
import { UsageError } from "../../../support/errors.js";
import { counted } from "../../../support/wording.js";
import type { FileCall } from "./call.js";
import { type RowLayout, tableOf } from "./layout.js";
import { parsePattern } from "./pattern.js";
import { RowReader } from "./row-reader.js";
import type { UserFile } from "./user-file.js";

/** Matching stops this many characters before the end of a piece, since a match there may go on in the next one. */
const HELD_BACK = 2 ** 14;
/** A pattern may take this long, in all. A sound one reads a megabyte in a few hundredths of a second. */
const PATIENCE = { milliseconds: 3000, perCharacter: 1e-3 };
/** Only a script can be stopped in the middle of a regular expression. */
const TIMED_CALL = new Script("call()");

class Matcher {
  /** The text that is still to be searched, from the start of a line. */
  private text = "";
  /** Where in `text` the search goes on. */
  private from = 0;
  /** The number of the line that `text` begins with. */
  private line = 1;
  private lastMatchedLine = 0;
  private millisecondsLeft = PATIENCE.milliseconds;
  private readonly context = createContext({});
  private spanning = 0;

  constructor(
    private readonly name: string,
    private readonly expression: RegExp,
    private readonly reader: RowReader,
  ) {}

  push(piece: string, isLast: boolean): void {
    this.text += piece;
    this.millisecondsLeft += PATIENCE.perCharacter * piece.length;
    const { text } = this;
    const end = isLast ? text.length : text.lastIndexOf("\n", text.length - HELD_BACK) + 1;
    if (!isLast && text.length <= HELD_BACK) return;
    let lineStart = 0;
    const passLinesBefore = (index: number): void => {
      for (let at = text.indexOf("\n", lineStart); at >= 0 && at < index; at = text.indexOf("\n", lineStart)) {
        const isUnmatched = this.line > this.lastMatchedLine && text.slice(lineStart, at).trim() !== "";
        if (isUnmatched) this.reader.skipped.add("text with no match", this.line);
        [lineStart, this.line] = [at + 1, this.line + 1];
      }
    };
    for (const match of this.matchesBefore(end)) {
      // A pattern may take in the line breaks around its row.
      const [start, stop] = [
        match.index + match[0].length - match[0].trimStart().length,
        match.index + match[0].trimEnd().length,
      ];
      passLinesBefore(start);
      const { line } = this;
      this.reader.addItem(
        match.slice(1).map((group) => group ?? ""),
        line,
      );
      this.lastMatchedLine = Infinity;
      passLinesBefore(stop);
      this.lastMatchedLine = this.line;
      if (this.line > line) this.spanning++;
      this.from = match.index + match[0].length;
    }
    passLinesBefore(end);
    this.text = text.slice(lineStart);
    this.from = Math.max(0, this.from - lineStart);
  }

  get notes(): string[] {
    if (this.spanning === 0) return [];
    return [
      `--match took in a line break for ${counted(this.spanning, "item")}; if it should not, write a blank in place of \\s`,
    ];
  }

  private matchesBefore(end: number): RegExpExecArray[] {
    const { expression, text } = this;
    const found: RegExpExecArray[] = [];
    expression.lastIndex = this.from;
    this.context.call = (): void => {
      for (const match of text.matchAll(expression)) {
        if (match.index >= end) return;
        // An empty match holds no buckets, and a pattern such as (\d*) *(\d*) has one everywhere.
        if (match[0].trim() !== "") found.push(match);
      }
    };
    const started = performance.now();
    try {
      TIMED_CALL.runInContext(this.context, { timeout: Math.max(1, Math.ceil(this.millisecondsLeft)) });
    } catch (error) {
      if (
        (error as { code?: string }).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT" &&
        (error as Error).name !== "RangeError"
      )
        throw error;
      const fix = "avoid a repeat within a repeat, such as (\\d+)+, and .* before a group";
      throw fault(this.name, this.line, `--match takes too long from here on; ${fix}`);
    }
    this.millisecondsLeft -= performance.now() - started;
    return found;
  }
}

export async function readMatches(call: FileCall, pattern: string, pieces: AsyncIterable<string>): Promise<UserFile> {
  const { expression, groups } = parsePattern(pattern);
  const groupsNamed = (name: string): number[] => [...groups.keys()].filter((group) => groups[group] === name);
  const numbers = groupsNamed("");
  const header = { delimiter: "\t", linesAbove: 0, headings: groups, width: groups.length };
  const layout: RowLayout = {
    ...header,
    ...tableOf(call, numbers.length, undefined, 1),
    numbers,
    key: groupsNamed("key"),
  };
  const reader = new RowReader(call, layout);
  const matcher = new Matcher(call.name, expression, reader);
  for await (const piece of pieces) matcher.push(piece, false);
  matcher.push("", true);
  if (reader.file.items === 0)
    throw new UsageError(
      `nothing in ${call.name} fits --match; try the pattern on one line, and put it in single quotes`,
    );
  const file = reader.finish();
  for (const note of matcher.notes) call.notify(`${call.name}: ${note}`);
  return file;
}
