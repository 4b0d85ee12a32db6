// Rows as programs print them, in brackets or as JSON objects. They are rewritten line by line with tabs, so that one
// reader serves all. Numbers stay text throughout, since a double would round a hash.
import type { Node, ParseError } from "jsonc-parser";
import { fault } from "../../../read/source.js";

export interface Notation {
  /** Takes and gives whole lines. */
  rewrite(piece: string): string;
  /** The lines that it puts above the file's own. */
  addedLines: number;
}

const DELIMITED: Notation = { rewrite: (piece) => piece, addedLines: 0 };
/** Two numbers and a closing bracket end the line. */
const BRACKETED_ROW = /[\da-f.)][\s,;]+(np\.\w+\()?[-+]?\d[\w.+]*\s*[\])}]+"?,?\s*$/i;
const TOKEN = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[^\s,;[\](){}]+/g;
/** A blank line, a comment or Markdown's fence. */
const NO_JSON = /^\s*($|#|\/\/|```)/;
const ONE_OBJECT_PER_LINE = 'give a line for each item, such as {"key":"a","buckets":[130,183]} or 130,183';

function joined(cells: string[]): string {
  return cells
    .map((cell) => (/["\t\n\r]/.test(cell) ? `"${cell.replace(/\s/g, " ").replaceAll('"', '""')}"` : cell))
    .join("\t");
}

/** What stands before the first bracket is one key, whatever it holds. */
function unbracketed(line: string): string {
  const plain = line.replace(/\bnp\.\w+\(([^()]*)\)/g, "$1").replace(/\barray\(|"(?=[[(]\d)|(?<=\d[\])])"/g, "");
  const opening = BRACKETED_ROW.test(plain) ? plain.search(/^\s*[[({]|[[({][^[({]*$/) : -1;
  if (opening < 0 && /^\s*(#|```)/.test(line)) return line;
  const key = plain.slice(0, Math.max(0, opening)).replace(/[\s,;:]*(=>?|->)?\s*$/, "");
  const cells = [...plain.slice(Math.max(0, opening)).matchAll(TOKEN)].map((token) => token[1] ?? token[2] ?? token[0]);
  return joined(key ? [key.trim().replace(/^"(.*)"$/, "$1"), ...cells] : cells);
}

const BRACKETED: Notation = {
  // A list of rows on one line gets a line for each.
  rewrite: (piece) => piece.replace(/(?<=\d[\])]),?[^\S\n]*(?=[[(])/g, "\n").replace(/.+/g, unbracketed),
  addedLines: 0,
};

/** An array named buckets gives bucket_1, bucket_2, … */
function fieldsOf(object: Node, text: string): Map<string, string> {
  const cellOf = ({ type, value, offset, length }: Node): string =>
    type === "string" ? value : type === "null" ? "" : text.slice(offset, offset + length);
  const fields = (object.children ?? []).flatMap(({ children: [name, value] = [] }): [string, string][] => {
    if (value.type !== "array" || name.value === "key") return [[name.value, cellOf(value)]];
    const stem = /^(bucket|slot|hash)/i.exec(name.value)?.[0] ?? name.value;
    return (value.children ?? []).map((each, index) => [`${stem}_${index + 1}`, cellOf(each)]);
  });
  return new Map(fields);
}

/** The first object's names make the header. The objects may also be the members of an array, one to a line. */
async function jsonLines(name: string): Promise<Notation> {
  const { parseTree } = await import("jsonc-parser");
  let names: string[] | undefined;
  let lineNumber = 0;
  const rewriteLine = (line: string): string => {
    lineNumber++;
    const text = line
      .trim()
      .replace(/^\[|[,\]]$/g, "")
      .trim();
    if (NO_JSON.test(text)) return "\n";
    const errors: ParseError[] = [];
    const object = parseTree(text, errors);
    if (object?.type !== "object" || errors.length > 0)
      throw fault(name, lineNumber, `this is not one JSON object; ${ONE_OBJECT_PER_LINE}`);
    const fields = fieldsOf(object, text);
    const header = names ? "" : `${joined([...fields.keys()])}\n`;
    names ??= [...fields.keys()];
    const longer = [...fields.keys()].find((field) => /_\d+$/.test(field) && !names?.includes(field));
    if (longer) throw fault(name, lineNumber, `this row has a ${longer}, which the first has not; mend it`);
    return `${header}${joined(names.map((field) => fields.get(field) ?? ""))}\n`;
  };
  return { rewrite: (piece) => piece.replace(/[^\n]*\n/g, rewriteLine), addedLines: 1 };
}

/** `head` are the first lines of the file. */
export async function notationOf(name: string, head: string[]): Promise<Notation> {
  if (/^\s*\[?\s*\{\s*"[^"]*"\s*:/.test(head.filter((line) => !NO_JSON.test(line)).join("\n"))) return jsonLines(name);
  const lines = head.filter((line) => /\d/.test(line));
  // A title and a header may hold digits too.
  const bracketed = lines.filter((line) => BRACKETED_ROW.test(line.slice(-200))).length;
  if (bracketed > 0 && 2 * bracketed >= lines.length - 1) return BRACKETED;
  if (/^\s*\[\s*\[\s*$/m.test(head.join("\n")))
    throw fault(name, 1, `this JSON has a line for each number; ${ONE_OBJECT_PER_LINE}`);
  return DELIMITED;
}
