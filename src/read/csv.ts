import { CsvError, parse } from "csv-parse/sync";
import type { Columns } from "../table/columns.js";
import { FORMULA } from "../table/formats/csv.js";
import { columnName, fault, type Sheet } from "./sheet.js";

const DELIMITERS = [",", ";", "\t", "|"];
const MAX_TITLE_LINES = 100;

/** The header is the first line that some delimiter splits into at least three of our column names. */
function findHeader(lines: string[], known: Columns): { index: number; delimiter: string } | undefined {
  for (const [index, line] of lines.entries()) {
    const count = (delimiter: string): number =>
      line.split(delimiter).filter((cell) => Object.hasOwn(known, columnName(cell))).length;
    const delimiter = DELIMITERS.find((each) => count(each) >= 3);
    if (delimiter) return { index, delimiter };
  }
  return undefined;
}

function splitRecords(
  name: string,
  body: string,
  delimiter: string,
  linesAbove: number,
): { line: number; cells: string[] }[] {
  try {
    const options = { delimiter, record_delimiter: "\n", relax_column_count: true, trim: true, info: true };
    const parsed = parse(body, options) as unknown as { record: string[]; info: { lines: number } }[];
    return parsed.map(({ record, info }) => ({ line: linesAbove + info.lines, cells: record }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw fault(
      name,
      linesAbove + Number(error.lines),
      "a quotation mark is misplaced or never closed; mend that cell",
    );
  }
}

function withoutFormulaGuard(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

export function parseCsv(name: string, text: string, known: Columns): Sheet {
  const top = text.split("\n", MAX_TITLE_LINES);
  const found = findHeader(top, known);
  if (!found || /^\|[\s|:-]+\|$/.test(top[found.index + 1] ?? "")) {
    throw fault(name, 1, "found no CSV header such as variant,d,k,t,…; give results saved with --format csv or json");
  }
  const start = top.slice(0, found.index).reduce((length, line) => length + line.length + 1, 0);
  const [header, ...rest] = splitRecords(name, text.slice(start), found.delimiter, found.index);
  const headings = header.cells.map(columnName);
  const columns = headings.filter((heading) => Object.hasOwn(known, heading));
  const twice = columns.find((column, index) => columns.indexOf(column) !== index);
  if (twice) throw fault(name, header.line, `there are two columns named ${twice}; rename or remove one`);

  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  const isBlank = (cells: string[]): boolean => cells.every((cell) => cell.trim() === "");
  // Files that were joined with cat repeat the header.
  const isHeader = (cells: string[]): boolean => headings.every((heading, i) => columnName(cells[i] ?? "") === heading);
  const records = rest
    .filter(({ cells }) => !isBlank(cells) && !isHeader(cells))
    .map(({ line, cells }) => {
      if (cells.length < width || !isBlank(cells.slice(headings.length))) {
        const fix = "mend the row, and quote any cell that holds the delimiter";
        throw fault(name, line, `this row has ${cells.length} cells but the header has ${width}; ${fix}`);
      }
      return { line, cells: columns.map((column) => withoutFormulaGuard(cells[headings.indexOf(column)])) };
    });
  return { name, columns, headerLine: header.line, records };
}
