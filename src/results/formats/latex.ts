// Writes a booktabs tabular that pdflatex compiles with no other package, whatever its cells hold.
import { condense } from "../rows/condense.js";
import { forPeople, type OutputTable } from "../rows/output-table.js";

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

export function escapeLatex(text: string): string {
  // Two hyphens or apostrophes in a row would become one sign.
  return [...text.normalize()]
    .map(escapeCharacter)
    .join("")
    .replace(/([-'])(?=\1)/g, "$1{}");
}

export function* latex(whole: OutputTable): Generator<string> {
  const table = forPeople(whole);
  const { shared, fields } = condense(table, false);
  const line = (cells: string[]): string => `${cells.join(" & ")} \\\\\n`;
  for (const comment of ["needs \\usepackage{booktabs}", table.lead, shared.join("  "), ...(table.footer ?? [])])
    if (comment) yield `${comment.replace(/^/gm, "% ")}\n`;
  yield `\\begin{tabular}{${fields.map(({ isText }) => (isText ? "l" : "r")).join("") || "l"}}\n\\toprule\n`;
  yield `${line(fields.map(({ heading }) => escapeLatex(heading)))}\\midrule\n`;
  for (const row of table.rows)
    yield line(fields.map(({ isText, textOf }) => escapeLatex(isText ? textOf(row) : textOf(row).replace(/^-/, "−"))));
  yield "\\bottomrule\n\\end{tabular}\n";
}
