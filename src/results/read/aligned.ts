// Reads the two formats that are meant for people: Markdown, and the terminal's table.
import { columnName, countKnown, type Parser, type Sheet } from "./sheet.js";
import { fault } from "./source.js";

const RULE = /^\|[\s|:-]+\|$/;

/** `cellsOf` gives a line's cells by heading, or undefined for a line that is no row. */
function lineParser(
  sheet: Sheet,
  headerIndex: number,
  headings: string[],
  cellsOf: (line: string) => string[] | undefined,
): Parser {
  const columnIndexes = [...headings.keys()].filter((index) => Object.hasOwn(sheet.known, headings[index]));
  let number = 0;
  sheet.header(
    columnIndexes.map((index) => headings[index]),
    headerIndex + 1,
  );
  return {
    push(text: string): void {
      for (const line of text.slice(0, -1).split("\n")) {
        const cells = ++number > headerIndex + 1 && line.trim() !== "" ? cellsOf(line) : undefined;
        if (!cells) continue;
        if (cells.length !== headings.length)
          throw fault(sheet.name, number, "this row does not match the header; mend it");
        sheet.record(
          columnIndexes.map((index) => cells[index]),
          number,
        );
      }
    },
    end(): void {},
  };
}

function markdownCells(line: string): string[] {
  const cells =
    line
      .trim()
      .slice(1)
      .match(/(\\.|[^\\|])*\|/g) ?? [];
  return cells.map((cell) =>
    cell.slice(0, -1).replace(/\\(.)/g, "$1").replaceAll("&lt;", "<").replaceAll("&amp;", "&"),
  );
}

export function markdownParser(sheet: Sheet, head: string[]): Parser | undefined {
  const index = head.findIndex((line, at) => RULE.test(head[at + 1] ?? "") && countKnown(sheet, line.split("|")) >= 2);
  if (index < 0) return undefined;
  const cellsOf = (line: string): string[] | undefined =>
    line[0] !== "|" || RULE.test(line) ? undefined : markdownCells(line);
  return lineParser(sheet, index, markdownCells(head[index]).map(columnName), cellsOf);
}

/**
 * A text cell starts where its heading starts, and a number ends where its heading ends. The caption above the table
 * holds the cells that all rows share.
 */
export function textParser(sheet: Sheet, head: string[]): Parser | undefined {
  const index = head.findIndex((line) => /^ *\w+( {2,}\w+){2,}$/.test(line) && countKnown(sheet, line.split(" ")) >= 3);
  if (index < 0) return undefined;
  const words = (line: string): RegExpMatchArray[] => [...line.matchAll(/\S+( \S+)*/g)];
  const shared = [
    ...head
      .slice(0, index)
      .join("  ")
      .trim()
      .matchAll(/(\w+)=(.*?)(?= {2}\w+=|$)/g),
  ];
  const headings = words(head[index]);
  const endOf = (word: RegExpMatchArray): number => Number(word.index) + word[0].length;
  return lineParser(sheet, index, [...headings.map(([name]) => name), ...shared.map(([, name]) => name)], (line) => {
    const found = words(line);
    const cells = headings.map((heading) =>
      found.find((word) =>
        sheet.known[heading[0]]?.type === "text" ? word.index === heading.index : endOf(word) === endOf(heading),
      ),
    );
    if (cells.filter(Boolean).length < found.length) return [];
    return [...cells.map((cell) => cell?.[0] ?? ""), ...shared.map(([, , value]) => value)];
  });
}
