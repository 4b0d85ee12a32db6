// Sets text and numbers so that pdflatex compiles them with no package, and says how wide they come out.

import { sum } from "../../support/collections.js";

const SYMBOLS: Record<string, string> = {
  ...{ "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", "`": "\\textasciigrave{}" },
  ...{ "<": "\\textless{}", ">": "\\textgreater{}", "|": "\\textbar{}", '"': "\\texttt{\\char34}" },
  // At the start of a row, these would be read as part of the line break before it.
  ...{ "[": "{[}", "*": "{*}" },
  ...{ "−": "$-$", "±": "$\\pm$", "×": "$\\times$", "·": "$\\cdot$", "→": "$\\to$", "∞": "$\\infty$" },
  ...{ "≤": "$\\le$", "≥": "$\\ge$", "…": "\\dots{}", ß: "\\ss{}", ø: "\\o{}", æ: "\\ae{}", ł: "\\l{}" },
};
/** The LaTeX accent for each combining mark that Unicode splits off a letter. */
const ACCENTS: Record<string, string> = {
  ...{ "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"' },
  ...{ "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c" },
};

function escapeCharacter(char: string): string {
  if ("&%$#_{}".includes(char)) return `\\${char}`;
  if (SYMBOLS[char] || /[ -~]/.test(char)) return SYMBOLS[char] ?? char;
  const [letter, mark, ...more] = char.normalize("NFD");
  if (/[a-z]/i.test(letter) && ACCENTS[mark] && more.length === 0) return `\\${ACCENTS[mark]}{${letter}}`;
  // pdflatex stops at a character that its fonts lack.
  return `{[}U+${Number(char.codePointAt(0)).toString(16).toUpperCase().padStart(4, "0")}]`;
}

function escapeLatex(text: string): string {
  // Two hyphens or apostrophes in a row would become one sign.
  return [...text.normalize()]
    .map(escapeCharacter)
    .join("")
    .replace(/([-'])(?=\1)/g, "$1{}");
}

/**
 * The widths of characters in Computer Modern at 10 pt, in points, rounded up. Any other character counts as WIDEST.
 * They are those of the font cmr10, and for signs those of the maths fonts.
 */
const WIDTHS: [characters: string, points: number][] = [
  ["il.,:;!'`[]|·", 2.8],
  [" jf-I", 3.7],
  ["()rst", 4],
  ["cez", 4.5],
  ['0123456789ago/*$"{}\\^~?_', 5.3],
  ["bdhknpquvxyJS", 5.6],
  ["wABCDEFGHKLNOPQRTUVXYZ+=<>&−±×≤≥", 7.9],
  ["m%#M", 9.2],
];
const WIDEST = 10.3;
/** A character that is spelled as [U+1F426] takes up to this many points. */
const SPELLED_OUT = 58;
/** A superscript is set at this share of the size. */
const SUPERSCRIPT = 0.8;

export interface Typeset {
  source: string;
  points: number;
}

function pointsOf(text: string): number {
  const pointsOfCharacter = (char: string): number =>
    escapeCharacter(char).startsWith("{[}U")
      ? SPELLED_OUT
      : (WIDTHS.find(([some]) => some.includes(char))?.[1] ?? WIDEST);
  return sum([...text.normalize()].map(pointsOfCharacter));
}

export function typesetText(text: string): Typeset {
  return { source: escapeLatex(text), points: pointsOf(text) };
}

/** Sets 4.1e-7 and 2^-40 as powers, and a hyphen before a number as a minus. */
export function typesetNumber(text: string): Typeset {
  const [, before, digits, mark, exponent] = /^(.*?)([\d.]+)(e|\^)\+?(-?[\d.]+)$/.exec(text) ?? [];
  if (!mark) return typesetText(text.replace(/^-/, "−"));
  const base = mark === "^" ? digits : digits === "1" ? "10" : `${digits}×10`;
  // Both ends of an interval may be powers.
  const [first, ...words] = before.split(/(?= to )/);
  const [start, middle] = [words.length > 0 ? typesetNumber(first) : typesetText(first), typesetText(words.join(""))];
  const [source, points] = [start.source + middle.source, start.points + middle.points];
  return {
    source: `${source}$${base.replace("×", "{\\times}")}^{${exponent}}$`,
    points: points + pointsOf(base) + SUPERSCRIPT * pointsOf(exponent.replace("-", "−")) + 1,
  };
}
