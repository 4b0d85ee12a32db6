// Reads rows as programs print them: in brackets, with names, or as JSON. They are rewritten with tabs, so that one
// reader serves all. Numbers stay text throughout, since a double would round a hash.

import { namedValues } from "./named-values.js";
import { joined, NO_JSON, type Notation } from "./tabs.js";

const DELIMITED: Notation = { rewrite: (piece) => piece, addedLines: 0, keepsDelimiters: true };
/** Such a line ends in two numbers and a closing bracket. */
const BRACKETED_ROW = /[\da-f.)][\s,;]+(np\.\w+\()?[-+]?(\d[\w.+]*|[\da-f]+)\s*[\])}]+"?,?\s*$/i;
/** These find the place after a row in brackets where the next row opens at once, and where its key comes first. */
const BEFORE_ROW = /(?<=\d[\])]+),?[^\S\n]*(?=[[(])/g;
const BEFORE_KEY = /(?<=\d[\])]+)[,;]?\s*(?=[^[\]()]{1,200}[[(]\s*\d)/g;
/** A line with more pairs of brackets than this is surely a list of items. A key may hold a few, as `point(1, 2)` does. */
const MOST_IN_KEY = 8;
/** Two numbers in brackets that are followed by more words could be an item of their own. */
const ITEM_IN_KEY = /[[({]\s*\d+[\s,;]+\d[^\])}]*[\])}].*\w/;
const TOKEN = /"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'|[^\s,;[\](){}]+/g;

/** Splits a line at the bracket that opens its numbers. What stands before it is one key, even if that is a number. */
function splitAtBracket(line: string): { key: string; rest: string } {
  const plain = line.replace(/\bnp\.\w+\(([^()]*)\)/g, "$1").replace(/\barray\(|"(?=[[(]\d)|(?<=\d[\])])"/g, "");
  const opening = BRACKETED_ROW.test(plain) ? Math.max(0, plain.search(/[[({][^[({"']*$/)) : 0;
  const start = opening > 0 || /^\s*[[({]/.test(plain) ? opening : Math.max(0, plain.search(/[[({].*["'].*\d[\])}]/));
  const before = plain.slice(0, start).replace(/^[\s[({]+(?=[^\])}]*$)/, "");
  const key = before.replace(/[\s,;:]*(=>?|->)?\s*$/, "").trim();
  return { key: key.replace(/^(["'])(.*)\1$/, "$2"), rest: plain.slice(start) };
}

function unbracketed(line: string): string {
  if (/^\s*(#|```)/.test(line) && !BRACKETED_ROW.test(line)) return joined([line]);
  const { key, rest } = splitAtBracket(line);
  // Such a line goes on as one cell of text, which the reader then refuses.
  if (ITEM_IN_KEY.test(key)) return joined([line]);
  const cells = [...rest.matchAll(TOKEN)].map((token) => token[1] ?? token[2] ?? token[0]);
  return joined(key ? [key, ...cells] : cells);
}

function withRowsApart(line: string): string {
  return (line.match(BEFORE_KEY)?.length ?? 0) > MOST_IN_KEY ? line.replace(BEFORE_KEY, "\n") : line;
}

/** Gives each row a line of its own. */
function rowsApart(text: string): string {
  return text.replace(BEFORE_ROW, "\n").replace(/.{40,}/g, withRowsApart);
}

/** `lines` are the first of the file that end in brackets. */
function bracketed(lines: string[]): Notation {
  const rows = rowsApart(lines.map((line) => line.slice(0, 4096)).join("\n")).split("\n");
  const keyed = rows.filter((row) => splitAtBracket(row).key !== "");
  return {
    rewrite: (piece) => rowsApart(piece).replace(/.+/g, unbracketed),
    addedLines: 0,
    key: 2 * keyed.length > rows.length ? 0 : undefined,
  };
}

/** `head` are the first lines of the file. */
export async function notationOf(name: string, head: string[]): Promise<Notation> {
  const json = head.filter((line) => !NO_JSON.test(line));
  const start = json.join("\n").slice(0, 1000);
  if (/^\s*\[?\s*\{\s*"[^"]*"\s*:/.test(start)) return (await import("./json.js")).objectsIn(name, json);
  const lines = head.filter((line) => /\d/.test(line));
  // A title and a header may hold digits too.
  const inBrackets = lines.filter((line) => BRACKETED_ROW.test(line.slice(-200)));
  if (inBrackets.length > 0 && 2 * inBrackets.length >= lines.length - 1) return bracketed(inBrackets);
  if (/^\s*\[\s*\[/.test(start)) return (await import("./json.js")).wholeJson(name);
  return namedValues(name, lines) ?? DELIMITED;
}
