// The notations share this code to write their rows with tabs.
import { unreadable } from "./call.js";

export interface Notation {
  /** Rewrites a run of whole lines. */
  rewrite(piece: string): string;
  /** The number of lines that the notation puts above the file's own rows, which is 1 if it writes a header. */
  addedLines: number;
  /** The rows stay as the user wrote them, so their delimiter is still to be found. */
  keepsDelimiters?: true;
  /** The column in which the notation puts the key, if it knows which part of a row that is. */
  key?: number;
  /** Gives the lines of a notation that needs the whole file first. They are its rows, and not the file's lines. */
  end?(): string;
}

/** This matches a blank line, a comment or Markdown's code fence. */
export const NO_JSON = /^\s*($|#|\/\/|```)/;

export function joined(cells: string[]): string {
  return cells
    .map((cell) => (/["\t\n\r]/.test(cell) ? `"${cell.replace(/\s/g, " ").replaceAll('"', '""')}"` : cell))
    .join("\t");
}

/** Writes rows whose cells have names. The first row's names make the header. */
export class NamedRows {
  private names: string[] | undefined;

  constructor(private readonly file: string) {}

  /** Gives the row with no newline at its end, and before the first row the header. */
  write(fields: Map<string, string>, line: number): string {
    const header = this.names ? "" : `${joined([...fields.keys()])}\n`;
    this.names ??= [...fields.keys()];
    const { names } = this;
    const longer = [...fields.keys()].find((field) => /\d$/.test(field) && !names.includes(field));
    if (longer) throw unreadable(this.file, line, `this row has a ${longer}, which the first has not; mend it`);
    return header + joined(names.map((field) => fields.get(field) ?? ""));
  }
}

/** Makes a notation that has a line for each row. A line for which `fieldsOf` gives nothing goes on as one cell. */
export function rowPerLine(
  file: string,
  fieldsOf: (text: string, line: number) => Map<string, string> | undefined,
): Notation {
  const rows = new NamedRows(file);
  let line = 0;
  const rewriteLine = (ended: string): string => {
    line++;
    const text = ended.trim();
    const fields = fieldsOf(text, line);
    if (!fields) return `${joined([text])}\n`;
    return `${fields.size > 0 ? rows.write(fields, line) : ""}\n`;
  };
  return { rewrite: (piece) => piece.replace(/[^\n]*\n/g, rewriteLine), addedLines: 1 };
}
