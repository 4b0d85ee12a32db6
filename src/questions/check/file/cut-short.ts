// Many languages print only the ends of a long list. A verdict on the rows that are left would say nothing of the table.

import { UsageError } from "../../../support/errors.js";

/** Nearly all files lack these, and a search for plain text is far faster than one for the patterns below. */
const HINTS = ["..", "…", "⋮", "ℹ", "omitted", "runcated"];
const ONE_BY_ONE = "print the rows one by one";
const SIGNS: [sign: RegExp, fix: string][] = [
  [/\.\.\. \d+ more items?/, `${ONE_BY_ONE}, or in Node with JSON.stringify`],
  [/(\.\.\.|…|ℹ) ?(and |with )?\d[\d,]* more (item|row|line|element|entrie)s?/, ONE_BY_ONE],
  [/omitted \d+ (rows?|entries|lines?)|\b\d+ (rows?|entries|lines?) omitted/, ONE_BY_ONE],
  [/[[<(][^[<(\n]{0,30}truncated[^\n]{0,30}[\]>)]$|output (is |was )?truncated|truncated output/im, ONE_BY_ONE],
  // NumPy, pandas and Julia put a line of dots where rows are missing, and others put dots between two brackets.
  [/^[ \t,|│┆]*((\.{2,3}|…|⋮)([ \t,|│┆]+|$))+$/m, `${ONE_BY_ONE}, as numpy.savetxt and to_csv do`],
  [/(?<=[\])}], ?)(\.\.\.|…)(?= ?[,\])}])/, ONE_BY_ONE],
];

export function refuseIfCutShort(name: string, text: string): void {
  if (!HINTS.some((hint) => text.includes(hint))) return;
  for (const [sign, fix] of SIGNS) {
    const found = sign.exec(text)?.[0].trim().replace(/\s+/g, " ").slice(0, 60);
    if (found) throw new UsageError(`${name} was cut short where it says "${found}"; ${fix}`);
  }
}
