// Reads rows in JSON: an object to a line, which is streamed, or one document in any layout, such as pandas' to_json writes.

import { visit } from "jsonc-parser";
import type { Json } from "../../../results/read/frames.js";
import { frameRows, membersOf } from "../../../results/read/frames.js";
import { columnName } from "../../../results/read/sheet.js";
import { fault, MAX_WHOLE_LENGTH } from "../../../results/read/source.js";
import { unreadable } from "./call.js";
import { isNumberedBucket } from "./column-names.js";
import { NamedRows, NO_JSON, type Notation, rowPerLine } from "./tabs.js";

/** JSON.parse would round a hash, and would sort an object by names that are numbers, which reorders the inserts. */
type JsonValue = Json<string>;
type JsonObject = Map<string, JsonValue>;

const FIX = 'give a line for each item, such as {"key":"a","buckets":[130,183]}';

/** Gives the value, or the line from 1 at which the text stops being JSON. */
function parseJson(text: string): JsonValue | number {
  const top: JsonValue[] = [];
  const open: (JsonValue[] | JsonObject)[] = [top];
  let name = "";
  let brokenLine: number | undefined;
  const add = (value: JsonValue): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else parent.set(name, value);
    if (typeof value !== "string") open.push(value);
  };
  visit(text, {
    onObjectBegin: () => add(new Map()),
    onArrayBegin: () => add([]),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty: (property) => {
      name = property;
    },
    onLiteralValue: (value, offset, length) =>
      add(typeof value === "string" ? value : value === null ? "" : text.slice(offset, offset + length)),
    onError: (_error, _offset, _length, line) => {
      brokenLine ??= line + 1;
    },
  });
  return brokenLine ?? top[0];
}

function textOf(value: JsonValue): string {
  return typeof value === "string" ? value : `[${[...value.values()].map(textOf).join()}]`;
}

/** An array named buckets gives bucket_1, bucket_2, … A name that is a number gets a word, or it would be a cell. */
function fieldsOf(row: JsonValue): Map<string, string> {
  const fields = new Map<string, string>();
  for (const [given, value] of membersOf(row)) {
    const name = /^\d+$/.test(given) ? `column_${given}` : given;
    const stem = /^(bucket|slot|hash)(?=\D*$)/i.exec(name)?.[0] ?? name;
    if (!Array.isArray(value) || name === "key") fields.set(name, textOf(value));
    else for (const [index, each] of value.entries()) fields.set(`${stem}_${index + 1}`, textOf(each));
  }
  return fields;
}

function isHeading(name: string): boolean {
  return isNumberedBucket(columnName(name)) || /^(key|buckets|slots|hashes)$/.test(columnName(name));
}

function rowsOf(document: JsonValue): JsonValue[] {
  if (!(document instanceof Map)) return [document].flat();
  const [first] = document.values();
  // An object such as {"key":"a","buckets":[3,14]} or {"buckets":[3,14]} is one item, and no frame.
  const isOneItem = document.size === 1 && Array.isArray(first) && first.some((cell) => typeof cell === "string");
  const rows = isOneItem ? undefined : frameRows(document, isHeading);
  if (!rows) return [document];
  // Labels that are not mere numbers are the keys of rows that have none.
  if (rows.every(([label]) => /^\d+$/.test(label))) return rows.map(([, row]) => row);
  return rows.map(([label, row]) => new Map([["key", label], ...membersOf(row)]));
}

export function wholeJson(file: string): Notation {
  let text = "";
  const rewrite = (piece: string): string => {
    text += piece;
    if (text.length > MAX_WHOLE_LENGTH) throw fault(file, 1, `this JSON is past the limit of 64 MiB; ${FIX}`);
    return "";
  };
  const end = (): string => {
    const document = parseJson(text.replace(/^[^\S\n]*(#|```).*/gm, "").trimEnd());
    if (typeof document === "number") throw unreadable(file, document, "the JSON is broken here; mend it");
    const rows = new NamedRows(file);
    return rowsOf(document)
      .map((row, index) => `${rows.write(fieldsOf(row), index + 1)}\n`)
      .join("");
  };
  return { rewrite, addedLines: 1, end };
}

/** The objects may be the members of an array. */
function withoutArrayMarks(line: string): string {
  return line
    .trim()
    .replace(/^\[|[,\]]$/g, "")
    .trim();
}

function jsonLines(file: string): Notation {
  return rowPerLine(file, (whole, line) => {
    const text = withoutArrayMarks(whole);
    if (NO_JSON.test(text)) return new Map();
    if (/^\p{L}[^{}]*$/u.test(text)) return undefined;
    const object = parseJson(text);
    if (object instanceof Map) return fieldsOf(object);
    throw unreadable(file, line, `this is not one JSON object; ${FIX}`);
  });
}

/** Reads a file that begins with an object, or with an array of them. `lines` are its first lines that may be JSON. */
export function objectsIn(file: string, lines: string[]): Notation {
  const [first, second] = lines.map(withoutArrayMarks).filter(Boolean);
  return second !== undefined && parseJson(first) instanceof Map ? jsonLines(file) : wholeJson(file);
}
