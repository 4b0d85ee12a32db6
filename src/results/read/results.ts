// Reads a results file in any format, by choosing a parser from its first lines.

import { FORMAT as JOURNAL_FORMAT } from "../../simulation/run/journal/format.js";
import type { Notify } from "../../support/errors.js";
import { markdownParser, textParser } from "./aligned.js";
import { Collector } from "./collector.js";
import { csvParser } from "./csv.js";
import type { Layout, Results } from "./layout.js";
import type { Parser, Sheet } from "./sheet.js";
import { fault, HEAD_LINES } from "./source.js";

const FIX = "give results saved with --format csv or json";

async function parserFor(sheet: Sheet, start: string, notify: Notify): Promise<Parser> {
  const { name } = sheet;
  if (start.startsWith(`{"format":"${JOURNAL_FORMAT}"`))
    throw fault(name, 1, "this is a journal; turn it into results with merge");
  if (/^\s*(\{|\[\s*[{[\]])/.test(start)) return new (await import("./json.js")).JsonParser(sheet);
  const head = start.split("\n", HEAD_LINES);
  const rounded = markdownParser(sheet, head) ?? textParser(sheet, head);
  if (rounded) notify(`${name} is a table for people, so its numbers are rounded; CSV and JSON keep every digit`);
  const parser = rounded ?? csvParser(sheet, head);
  if (parser) return parser;
  throw fault(
    name,
    1,
    `${start.trim() === "" ? "there is nothing in it" : "found no CSV header such as variant,d,k,t,…"}; ${FIX}`,
  );
}

/** `pieces` are runs of whole lines, as source.ts yields them. */
export async function parseResults(
  name: string,
  pieces: AsyncIterable<string>,
  layouts: Layout[],
  notify: Notify,
): Promise<Results> {
  const collector = new Collector(name, layouts);
  let parser: Parser | undefined;
  for await (const piece of pieces) {
    parser ??= await parserFor(collector, piece, notify);
    parser.push(piece);
  }
  (parser ?? (await parserFor(collector, "", notify))).end();
  return collector.results();
}
