// Rows as programs print them, in brackets, with names or as JSON. They are rewritten with tabs, so that one reader
// serves all. Numbers stay text throughout, since a double would round a hash.
import { namedValues } from "./named-values.js";
import { joined, NO_JSON, type Notation } from "./tabs.js";

const DELIMITED: Notation = { rewrite: (piece) => piece, addedLines: 0 };
/** Two numbers and a closing bracket end the line. */
const BRACKETED_ROW = /[\da-f.)][\s,;]+(np\.\w+\()?[-+]?\d[\w.+]*\s*[\])}]+"?,?\s*$/i;
/** After a row in brackets: where the next one opens at once, and where its key comes first. */
const BEFORE_ROW = /(?<=\d[\])]+),?[^\S\n]*(?=[[(])/g;
const BEFORE_KEY = /(?<=\d[\])]+)[,;]?\s*(?=[^[\]()]{1,200}[[(]\d)/g;
/** A key may hold a few such brackets itself, as in `point(1, 2)`. */
const MOST_IN_KEY = 8;
const TOKEN = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[^\s,;[\](){}]+/g;

/** What stands before the first bracket is one key, whatever it holds. */
function unbracketed(line: string): string {
  const plain = line.replace(/\bnp\.\w+\(([^()]*)\)/g, "$1").replace(/\barray\(|"(?=[[(]\d)|(?<=\d[\])])"/g, "");
  const opening = BRACKETED_ROW.test(plain) ? plain.search(/^\s*[[({]|[[({][^[({]*$/) : -1;
  if (opening < 0 && /^\s*(#|```)/.test(line)) return line;
  const key = plain.slice(0, Math.max(0, opening)).replace(/[\s,;:]*(=>?|->)?\s*$/, "");
  const cells = [...plain.slice(Math.max(0, opening)).matchAll(TOKEN)].map((token) => token[1] ?? token[2] ?? token[0]);
  return joined(key ? [key.trim().replace(/^"(.*)"$/, "$1"), ...cells] : cells);
}

function withRowsApart(line: string): string {
  return (line.match(BEFORE_KEY)?.length ?? 0) > MOST_IN_KEY ? line.replace(BEFORE_KEY, "\n") : line;
}

const BRACKETED: Notation = {
  // Rows on one line get a line each.
  rewrite: (piece) =>
    piece
      .replace(BEFORE_ROW, "\n")
      .replace(/.{40,}/g, withRowsApart)
      .replace(/.+/g, unbracketed),
  addedLines: 0,
};

/** `head` are the first lines of the file. */
export async function notationOf(name: string, head: string[]): Promise<Notation> {
  const json = head.filter((line) => !NO_JSON.test(line));
  const start = json.join("\n").slice(0, 1000);
  if (/^\s*\[?\s*\{\s*"[^"]*"\s*:/.test(start)) return (await import("./json.js")).objectsIn(name, json);
  const lines = head.filter((line) => /\d/.test(line));
  // A title and a header may hold digits too.
  const bracketed = lines.filter((line) => BRACKETED_ROW.test(line.slice(-200))).length;
  if (bracketed > 0 && 2 * bracketed >= lines.length - 1) return BRACKETED;
  if (/^\s*\[\s*\[/.test(start)) return (await import("./json.js")).wholeJson(name);
  return namedValues(name, lines) ?? DELIMITED;
}
