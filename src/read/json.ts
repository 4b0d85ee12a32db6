import type { Columns } from "../table/columns.js";
import { columnName, fault, type Sheet } from "./sheet.js";

/** The line on which each element of the top-level array starts, for those that are objects. */
function objectLines(text: string): number[] {
  const lines: number[] = [];
  let line = 1;
  let depth = 0;
  for (const [token] of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}\n]/g)) {
    if (token === "\n") line++;
    else if (token === "{" && depth++ === 0) lines.push(line);
    else if (token === "}") depth--;
  }
  return lines;
}

/** V8 gives no position for a bare word, such as NaN, or for a comma with no value on one side. */
function firstStrayToken(text: string): number {
  const tokens = text.matchAll(
    /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*|true|false|null|([,:](?=\s*[,\]}])|[^\s,:[\]{}])/g,
  );
  for (const token of tokens) if (token[1]) return token.index;
  return text.trimEnd().length;
}

function parseArray(name: string, text: string): unknown[] {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? firstStrayToken(text));
    throw fault(name, text.slice(0, position).split("\n").length, "the JSON is broken here; mend it, or save it again");
  }
  if (!Array.isArray(value))
    throw fault(name, 1, "this JSON is not an array of rows; give results saved with --format json");
  return value;
}

export function parseJson(name: string, text: string, known: Columns): Sheet {
  const elements = parseArray(name, text);
  const lines = objectLines(text);
  const objects = elements.map((element, index) => {
    if (typeof element !== "object" || element === null || Array.isArray(element)) {
      throw fault(
        name,
        lines[index - 1] ?? 1,
        `row ${index + 1} is not an object; give results saved with --format json`,
      );
    }
    return new Map(Object.entries(element).map(([key, cell]) => [columnName(key), cell]));
  });
  const columns = [...new Set(objects.flatMap((cells) => [...cells.keys()]))].filter((column) =>
    Object.hasOwn(known, column),
  );
  const records = objects.map((cells, index) => ({
    line: lines[index],
    cells: columns.map((column) => {
      const cell = cells.get(column) ?? null;
      return cell === null || typeof cell === "number" || typeof cell === "string" ? cell : JSON.stringify(cell);
    }),
  }));
  return { name, columns, headerLine: 1, records };
}
