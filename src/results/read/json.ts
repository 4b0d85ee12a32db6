// Reads results in JSON: the array that we write, JSON Lines, and the shapes of pandas' to_json.

import { type Node, type ParseError, parseTree } from "jsonc-parser";
import { frameRows } from "./frames.js";
import { columnName, type Parser, type RawCell, type Sheet } from "./sheet.js";
import { fault, MAX_WHOLE_LENGTH } from "./source.js";

type Fields = Record<string, unknown>;
const FIX = "give results saved with --format json";

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function rowOnLine(line: string): Fields | undefined {
  try {
    const value = JSON.parse(line);
    return isFields(value) && Object.values(value).some((cell) => cell === null || typeof cell !== "object")
      ? value
      : undefined;
  } catch {
    return undefined;
  }
}

function rowsOfFrame(sheet: Sheet, text: string): unknown[] | undefined {
  const frame = JSON.parse(text, (_, value) => (isFields(value) ? new Map(Object.entries(value)) : value));
  const rows = frameRows<unknown>(frame, (name) => Object.hasOwn(sheet.known, columnName(name)));
  return rows?.map(([, row]) => (row instanceof Map ? Object.fromEntries(row) : row));
}

/**
 * Reads one row from each line for as long as the text has that shape, so its size is no object. Any text of another
 * shape is collected and parsed whole.
 */
export class JsonParser implements Parser {
  private shape: "unknown" | "lines" | "array" | "whole" = "unknown";
  private line = 0;
  /** The text that has to be parsed whole, and the number of lines above it. */
  private rest = "";
  private linesAbove = 0;
  /**
   * The previous line of an array is held back, since its trailing comma is an error if it turns out to be the last.
   */
  private held: { row: Fields; text: string } | undefined;
  private keys: string[] = [];
  private readonly seen = new Set<string>();

  constructor(private readonly sheet: Sheet) {}

  push(text: string): void {
    for (const line of text.slice(0, -1).split("\n")) {
      this.line++;
      if (this.shape === "whole") this.rest += `${line}\n`;
      else this.takeLine(line.trim());
    }
    if (this.rest.length > MAX_WHOLE_LENGTH) {
      throw fault(
        this.sheet.name,
        this.linesAbove + 1,
        "JSON past 64 MiB needs a line for each row; save it so, or as CSV",
      );
    }
  }

  end(): void {
    if (this.shape === "array") this.push("\n");
    if (this.shape !== "whole") return;
    const starts = [...this.rest.matchAll(/\n/g)].map(({ index }) => index);
    let passed = 0;
    // This only moves forwards, so it must be called with rising offsets.
    const lineAt = (offset: number): number => {
      while (starts[passed] < offset) passed++;
      return this.linesAbove + 1 + passed;
    };
    const errors: ParseError[] = [];
    const tree = parseTree(this.rest, errors, { disallowComments: true }) as Node;
    if (errors.length > 0) throw this.broken(lineAt(Math.min(errors[0].offset, this.rest.trimEnd().length)));
    const value = JSON.parse(this.rest);
    const rows = Array.isArray(value) ? value : rowsOfFrame(this.sheet, this.rest);
    if (!rows) throw fault(this.sheet.name, 1, `this JSON is not an array of rows; ${FIX}`);
    const lines = rows.map((_, index) => lineAt(rows === value ? (tree.children?.[index].offset ?? 0) : 0));
    const stray = rows.findIndex((row) => !isFields(row));
    if (stray >= 0) throw fault(this.sheet.name, lines[stray], `this row is not an object; ${FIX}`);
    this.learnKeys(
      rows.flatMap((row) => Object.keys(row)),
      1,
    );
    for (const [index, row] of rows.entries()) this.takeRow(row, lines[index]);
  }

  private takeLine(line: string): void {
    if (this.shape === "array") {
      const row = line.endsWith(",") ? rowOnLine(line.slice(0, -1)) : undefined;
      const { held } = this;
      this.held = row && { row, text: line };
      if (row && held) this.takeRow(held.row, this.line - 1);
      if (!row) this.beginWhole(held ? `[${held.text}\n${line}` : `[${line}`, held ? 2 : 1);
    } else if (this.shape === "unknown" && line === "[") {
      this.shape = "array";
    } else if (line !== "") {
      const row = rowOnLine(line);
      if (!row && this.shape === "lines") throw this.broken(this.line);
      this.shape = "lines";
      if (row) this.takeRow(row, this.line);
      else this.beginWhole(line, 1);
    }
  }

  private beginWhole(text: string, lines: number): void {
    this.shape = "whole";
    this.rest = `${text}\n`;
    this.linesAbove = this.line - lines;
  }

  private learnKeys(keys: string[], line: number): void {
    if (keys.every((key) => this.seen.has(key))) return;
    for (const key of keys) this.seen.add(key);
    this.keys = [...this.seen].filter((key) => Object.hasOwn(this.sheet.known, columnName(key)));
    this.sheet.header(this.keys.map(columnName), line);
  }

  private takeRow(row: Fields, line: number): void {
    this.learnKeys(Object.keys(row), line);
    const cells = this.keys.map((key): RawCell => {
      const cell = row[key] ?? null;
      return cell === null || typeof cell === "number" || typeof cell === "string" ? cell : JSON.stringify(cell);
    });
    this.sheet.record(cells, line);
  }

  private broken(line: number): Error {
    return fault(this.sheet.name, line, "the JSON is broken here; mend it, or save it again");
  }
}
